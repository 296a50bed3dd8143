#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/base/files.h"
#include "core/devices/device_summary.h"
#include "core/devices/gsd_check.h"
#include "core/devices/gsd_text.h"
#include "core/model/parameter_values.h"
#include "gsd/help.h"
#include "protocol/dp/identifiers.h"

#include <QFileInfo>

namespace bw::cli {
namespace {

QStringList parameterLines(const gsd::Device& device, const gsd::Unit& unit) {
    std::vector<QStringList> rows{{tr("Parameter"), tr("Default"), tr("Takes")}};
    for (const gsd::Field& field : gsd::fieldsOf(device, unit)) {
        const gsd::Parameter& parameter = *field.parameter;
        rows.push_back({toText(field.key), core::valueText(parameter.defaultValue, device, parameter),
                        field.isCalculated() ? tr("calculated") : core::choicesText(device, parameter)});
    }
    return rows.size() > 1 ? QStringList{QString()} + table(rows) : QStringList();
}

Result<Report> show(const Arguments& arguments) {
    BW_TRY_VALUE(const auto file, core::loadGsd(arguments.text("FILE")));
    const gsd::Device& device = file->device;
    const gsd::Module* only = device.moduleByName(arguments.text("--module").toStdString());
    if (arguments.has("--module") && !only) {
        return core::failure(compose(tr("%1 has no module \"%2\"."), file->name, arguments.text("--module")));
    }

    Report report{{{"vendor", device.vendor()},
                   {"model", device.model()},
                   {"ident", device.ident()},
                   {"user_prm", toHex(gsd::buildDeviceBytes(device))},
                   {"modules", Json::array()}}};
    std::vector<QStringList> modules{{tr("Reference"), tr("Module"), tr("In"), tr("Out"), tr("Identifiers")}};
    for (const gsd::Module& module : arguments.has("--module") ? std::span(only, 1) : std::span(device.modules)) {
        const auto lengths = dp::decodeConfiguration(module.cfg);
        report.json["modules"].push_back({{"name", module.name},
                                          {"reference", module.reference},
                                          {"cfg", toHex(module.cfg)},
                                          {"input_bytes", lengths.inputBytes},
                                          {"output_bytes", lengths.outputBytes},
                                          {"user_prm", toHex(gsd::buildBytes(device, module, gsd::Part::Plain))}});
        modules.push_back({module.reference ? toText(*module.reference) : "-", toText(module.name),
                           toText(lengths.inputBytes), toText(lengths.outputBytes), toText(module.cfg)});
    }

    std::vector<QStringList> facts;
    for (const auto& [name, value] : core::summaryOf(device)) {
        facts.push_back({name, value});
    }
    if (arguments.has("--module")) {
        report.lines = table(modules) + parameterLines(device, *only);
    } else {
        report.lines = table(facts) + parameterLines(device, device) +
                       (modules.size() > 1 ? QStringList{QString()} + table(modules) : QStringList());
    }
    if (const auto guess = core::guessNote(file->name, file->encoding)) {
        report.json["findings"] = toJson(core::Findings{*guess});
        report.lines += linesOf(core::Findings{*guess});
    }
    return report;
}

Result<Report> checkFiles(const Arguments& arguments) {
    BW_TRY_VALUE(const auto paths, core::gsdFilesIn(arguments.all("PATH")));
    const auto files = core::checkGsdFiles(paths, arguments.has("--all") ? gsd::Notes::All : gsd::Notes::Folded);
    Report report{.json = {{"files", Json::array()}}, .remark = core::summaryOf(files)};
    for (const auto& [path, loaded, findings] : files) {
        report.foundErrors |=
            hasErrors(findings) || (arguments.has("--strict") && countOf(findings, core::Severity::Warning) > 0);
        if (arguments.has("--json")) {
            report.json["files"].push_back({{"path", path}, {"loaded", loaded}, {"findings", toJson(findings)}});
            continue;
        }
        for (const core::Finding& finding : findings) {
            report.lines << compose("%1 [%2]", linesOf({finding}, path).front(), finding.rule.name());
        }
    }
    return report;
}

Result<Report> listRules(const Arguments& /*arguments*/) {
    Report report{{{"rules", Json::array()}}};
    std::vector<QStringList> rows;
    for (const gsd::RuleInfo& rule : gsd::rules()) {
        const QString severity = nameOf(core::severityOf(rule.severity));
        report.json["rules"].push_back({{"rule", rule.name}, {"severity", severity}, {"meaning", rule.meaning}});
        rows.push_back({toText(rule.name), severity, toText(rule.meaning)});
    }
    report.lines = table(rows);
    return report;
}

Result<Report> listKeywords(const Arguments& arguments) {
    constexpr std::array kUses{"undecided", "acted-on", "reported", "dormant", "informs"};
    Report report{{{"keywords", Json::array()}}};
    for (const gsd::Keyword& keyword : gsd::keywords()) {
        if (toText(keyword.name).contains(arguments.text("TEXT"), Qt::CaseInsensitive)) {
            report.json["keywords"].push_back({{"name", keyword.name},
                                               {"form", formOf(keyword)},
                                               {"help", keyword.help},
                                               {"use", kUses.at(static_cast<std::size_t>(keyword.use))},
                                               {"facts", factsOf(keyword)}});
            report.lines << toText(formOf(keyword)) << "    " + toText(keyword.help)
                         << "    " + toText(factsOf(keyword));
        }
    }
    report.remark = report.lines.isEmpty() ? tr("No keyword matches.") : QString();
    return report;
}

Result<Report> create(const Arguments& arguments) {
    const QString path = arguments.text("FILE");
    if (QFileInfo::exists(path)) {
        return core::failure(compose(tr("%1 exists, so it was left as it is."), path));
    }
    BW_TRY(core::writeFile(path, core::gsdTemplate(arguments.text("KIND"))));
    return Report{{{"path", path}}, {compose(tr("Wrote %1."), path)}};
}

} // namespace

void addGsdCommands(CommandSet& set) {
    set.groups["gsd"] = tr("Check, show and start device descriptions");
    set.commands.insert(set.commands.end(),
                        {{"gsd check",
                          tr("Validate GSD files"),
                          {{.name = "PATH", .help = tr("Files or folders"), .many = true},
                           {"--strict", tr("Fail on warnings too")},
                           {"--all", tr("List every note, not only the first of each rule")}},
                          checkFiles},
                         {"gsd rules", tr("List the rules of \"gsd check\""), {}, listRules},
                         {"gsd keywords",
                          tr("Explain the keywords of the language"),
                          {{.name = "TEXT", .help = tr("Only those with this in their name"), .optional = true}},
                          listKeywords},
                         {"gsd new",
                          tr("Start a GSD file from a template"),
                          {{"KIND", core::gsdTemplateNames().join(", "), {}, oneOf(core::gsdTemplateNames())},
                           {"FILE", tr("The file to write")}},
                          create}});
    set.commands.push_back(
        {"gsd show",
         tr("Show a device, its parameters and its modules"),
         {{"FILE", tr("A GSD file")}, {"--module", tr("Show this module and its parameters instead"), "NAME"}},
         show});
}

} // namespace bw::cli
