#include "app/cli/console.h"
#include "app/cli/project_edit.h"
#include "app/cli/wire_option.h"
#include "core/base/files.h"
#include "core/explain/wire_texts.h"
#include "core/fms/learning.h"
#include "core/formats/wire_file.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

Result<Report> showWire(const Arguments& arguments) {
    BW_TRY_VALUE(const core::Project project, projectWithWire(arguments));
    if (arguments.has("OUT.json")) {
        BW_TRY(checkReplacing(arguments.text("OUT.json"), arguments));
        BW_TRY(core::writeFile(arguments.text("OUT.json"), wireFileOf(project.wire)));
    }
    std::vector<QStringList> rows{{tr("Key"), tr("Value"), tr("Status"), tr("Meaning")}};
    for (const core::WireRow& row : rowsOf(project.wire)) {
        rows.push_back({row.key, row.value, row.status, row.meaning});
    }
    return Report{toJson(project.wire), table(rows)};
}

Result<Report> learn(const Arguments& arguments) {
    BW_TRY_VALUE(const core::Project project, projectWithWire(arguments));
    BW_TRY(checkReplacing(arguments.text("OUT.json"), arguments));
    BW_TRY(arguments.has("--sample") ? checkReplacing(arguments.text("--sample"), arguments) : Result<>());
    BW_TRY_VALUE(const core::LearntWire learnt, learnWire(arguments.text("CAPTURE"), project));
    Report report{{{"learnt", Json::array()}, {"unknown", Json::array()}, {"findings", toJson(learnt.findings)}},
                  {},
                  hasErrors(learnt.findings)};
    const Json values = toJson(learnt.table)["values"];
    std::vector<QStringList> rows;
    for (const lli::Wire::Item item : lli::Wire::items()) {
        const std::string key(lli::Wire::keyOf(item));
        const bool isLearnt = learnt.table.learnt.contains(item);
        report.json[isLearnt ? "learnt" : "unknown"].push_back(
            isLearnt ? Json{{"key", key},
                            {"value", values[key]["value"]},
                            {"telegrams", learnt.shown.contains(item) ? Json(learnt.shown.at(item)) : Json::array()}}
                     : Json{{"key", key}, {"advice", learnt.remarkOn(item)}});
        rows.push_back({toText(key), isLearnt ? core::valueText(learnt.table.values, item) : tr("unknown"),
                        learnt.remarkOn(item)});
    }
    if (learnt.shown.empty()) {
        report.remark = tr("Nothing was learnt, so no file was written.");
    } else {
        BW_TRY(core::writeFile(arguments.text("OUT.json"), wireFileOf(learnt.table)));
        report.lines << table(rows) << QString() << learnt.summary();
    }
    report.lines += linesOf(learnt.findings);
    if (const auto misfits = learnt.misfits(); !misfits.empty() && arguments.has("--sample")) {
        BW_TRY(core::copyTelegrams(arguments.text("CAPTURE"), misfits, arguments.text("--sample")));
        report.lines << compose(tr("Wrote %1 telegrams to %2."), misfits.size(), arguments.text("--sample"));
    } else if (!misfits.empty()) {
        report.lines << tr("--sample FILE.pcap saves those telegrams. They may hold the plant's values, and nothing is "
                           "sent anywhere.");
    }
    return report;
}

Result<Report> keepWire(const Arguments& arguments) {
    BW_TRY_VALUE(const core::WireTable wire, core::readWireFile(arguments.text("FILE.json")));
    return editProject(arguments, [&](core::Project& project) -> Result<Report> {
        project.wire = wire;
        return Report{toJson(wire), {tr("The project now has these wire values.")}};
    });
}

} // namespace

void addFmsWireCommands(CommandSet& set) {
    set.commands.insert(
        set.commands.end(),
        {{"fms wire",
          tr("Show the wire values in use, or write them to a file"),
          {{.name = "OUT.json", .help = tr("The file to write"), .optional = true},
           {"--project", tr("Show this project's"), "PROJECT"},
           wireOption(),
           replaceOption()},
          showWire},
         {"fms learn",
          tr("Work the wire values out from a capture of the plant's own FMS traffic"),
          {{"CAPTURE", tr("A capture in any format that \"capture decode\" reads")},
           {"OUT.json", tr("The file to write")},
           {"--project", tr("Its CRL entries help, and what it has learnt before is kept"), "PROJECT"},
           wireOption(),
           {"--sample", tr("If the traffic does not fit, save the telegrams that show it"), "FILE.pcap"},
           replaceOption()},
          learn},
         {"project set-wire",
          tr("Keep the wire values of FMS in a project"),
          {{"PROJECT", tr("The project to change")},
           {"FILE.json", tr("A file that \"fms wire\" or \"fms learn\" has written")}},
          keepWire}});
}

} // namespace bw::cli
