#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/base/csv.h"
#include "core/base/files.h"
#include "core/compile/signals.h"
#include "core/explain/facts.h"
#include "database/project_file.h"

#include <QFileInfo>

namespace bw::cli {
namespace {

using core::BusValue;

core::Findings findingsOf(const core::LoadedProject& loaded, const core::Compiled& compiled) {
    core::Findings findings = loaded.findings;
    append(findings, compiled.findings);
    return findings;
}

Report checkReport(const core::Findings& findings, const QString& summary) {
    return {{{"findings", toJson(findings)}}, linesOf(findings) << summary, hasErrors(findings)};
}

Result<Report> check(const Arguments& arguments) {
    BW_TRY_VALUE(const auto loaded, database::openProject(arguments.text("PROJECT")));
    const auto findings = findingsOf(loaded, compile(loaded.project));
    return checkReport(findings, core::summaryOf(findings));
}

Json busJson(const core::BusTiming& bus) {
    Json json{{"baud", bitsPerSecond(bus.parameters.rate)}};
    for (const auto& [value, figure] : bus.figures) {
        json[infoOf(value).key] = figure.value;
    }
    return json;
}

Result<Report> compileProject(const Arguments& arguments) {
    BW_TRY_VALUE(auto loaded, database::openProject(arguments.text("PROJECT")));
    core::Project& project = loaded.project;
    if (arguments.has("--usb")) {
        BW_TRY_VALUE(const auto slotTime, core::usbSlotTime(project, arguments.text("--usb") == "1"));
        project.overrides[BusValue::SlotTime] = slotTime;
    }
    const core::Compiled compiled = compile(project);
    const auto findings = findingsOf(loaded, compiled);
    Report report{{{"bus", busJson(compiled.bus)},
                   {"cycle_bits", compiled.bus.cycle().bits},
                   {"slaves", Json::array()},
                   {"findings", toJson(findings)}},
                  table(timingRows(project, compiled.bus)),
                  hasErrors(findings)};
    for (const core::CompiledSlave& slave : compiled.slaves) {
        if (!slave.usable) {
            continue;
        }
        const auto& lengths = slave.layout.lengths;
        report.json["slaves"].push_back({{"address", slave.address.value()},
                                         {"set_prm", toHex(encode(slave.prm))},
                                         {"chk_cfg", toHex(slave.layout.cfg)},
                                         {"input_bytes", lengths.inputBytes},
                                         {"output_bytes", lengths.outputBytes}});
        report.lines << QString()
                     << compose(tr("%1, bytes in: %2, out: %3"), project.find(slave.id)->label(), lengths.inputBytes,
                                lengths.outputBytes)
                     << "  Set_Prm  " + toText(encode(slave.prm));
        if (!slave.layout.extPrm.empty()) {
            report.json["slaves"].back()["ext_prm"] = toHex(slave.layout.extPrm);
            report.lines << "  Ext_Prm  " + toText(slave.layout.extPrm);
        }
        report.lines << "  Chk_Cfg  " + toText(slave.layout.cfg);
    }
    report.lines += findings.empty() ? QStringList() : QStringList{QString()} + linesOf(findings);
    return report;
}

Result<Report> listAddresses(const Arguments& arguments) {
    BW_TRY_VALUE(const auto loaded, database::openWholeProject(arguments.text("PROJECT")));
    const core::AddressTable addresses = compile(loaded.project).addresses;
    const auto rows = addressRows(loaded.project, addresses);
    const QString target = arguments.text("OUT.csv");
    if (arguments.has("OUT.csv")) {
        BW_TRY(core::writeFile(target, core::writeCsv(rows)));
    }
    const core::Findings findings = checkAddresses(loaded.project, addresses);
    Report report{{{"addresses", Json::array()}, {"findings", toJson(findings)}},
                  (arguments.has("OUT.csv") ? QStringList{compose(tr("Wrote %1."), target)} : table(rows))
                      << linesOf(findings),
                  hasErrors(findings)};
    for (const core::IoRange& range : addresses) {
        report.json["addresses"].push_back({{"master", range.master},
                                            {"station", range.station},
                                            {"slot", range.slot},
                                            {"direction", keyOf(range.direction)},
                                            {"address", range.address},
                                            {"length", range.length}});
    }
    return report;
}

} // namespace

void addProjectCommands(CommandSet& set) {
    const Parameter project{"PROJECT", tr("A project file, project text, or demo")};
    set.groups["project"] = tr("Convert, check, compare and print projects");
    addImportCommands(set);
    set.commands.insert(
        set.commands.end(),
        {{"project check", tr("List what is wrong with a project"), {project}, check},
         {"project addresses",
          tr("List where each module and signal lies in the process image"),
          {project, {.name = "OUT.csv", .help = tr("Write the table to this file instead"), .optional = true}},
          listAddresses},
         {"project compile",
          tr("Show the bus parameters, and the bytes that start each slave"),
          {project,
           {"--usb", tr("With the slot time for a USB adapter whose latency timer is 1 or 16 ms"), "MS",
            oneOf({"1", "16"})}},
          compileProject}});
}

} // namespace bw::cli
