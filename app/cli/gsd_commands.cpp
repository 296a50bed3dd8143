#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/project/device_summary.h"
#include "core/project/parameter_values.h"
#include "protocol/dp/identifiers.h"

namespace bw::cli {
namespace {

QStringList parameterLines(const gsd::Device& device, const gsd::ParameterBlock& block) {
    std::vector<QStringList> rows{{tr("Parameter"), tr("Default"), tr("Takes")}};
    for (const gsd::Field& field : gsd::fieldsOf(device, block)) {
        const gsd::Parameter& parameter = *field.parameter;
        rows.push_back({toText(field.key), core::valueText(parameter.defaultValue, device, parameter),
                        core::choicesText(device, parameter)});
    }
    return rows.size() > 1 ? QStringList{QString()} + table(rows) : QStringList();
}

Result<Report> show(const Arguments& arguments) {
    const auto file = core::loadGsd(arguments.text("FILE"));
    if (!file) {
        return std::unexpected(file.error());
    }
    const gsd::Device& device = (*file)->device;
    const gsd::Module* only = device.moduleByName(arguments.text("--module").toStdString());
    if (arguments.has("--module") && !only) {
        return core::failure(compose(tr("%1 has no module \"%2\"."), (*file)->name, arguments.text("--module")));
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
                                          {"user_prm", toHex(gsd::buildBytes(device, module.prm))}});
        modules.push_back({module.reference ? toText(*module.reference) : "-", toText(module.name),
                           toText(lengths.inputBytes), toText(lengths.outputBytes), toText(module.cfg)});
    }

    std::vector<QStringList> facts;
    for (const auto& [name, value] : core::summaryOf(device)) {
        facts.push_back({name, value});
    }
    if (arguments.has("--module")) {
        report.lines = table(modules) + parameterLines(device, only->prm);
    } else {
        report.lines = table(facts) + parameterLines(device, device.prm) +
                       (modules.size() > 1 ? QStringList{QString()} + table(modules) : QStringList());
    }
    return report;
}

} // namespace

void addGsdCommands(CommandSet& set) {
    set.groups["gsd"] = tr("Read device descriptions");
    set.commands.push_back(
        {"gsd show",
         tr("Show a device, its parameters and its modules"),
         {{"FILE", tr("A GSD file")}, {"--module", tr("Show this module and its parameters instead"), "NAME"}},
         show});
}

} // namespace bw::cli
