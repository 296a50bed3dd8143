#include "app/cli/bus_access.h"
#include "core/report/hardware_check.h"

namespace bw::cli {
namespace {

Result<Report> checkHardware(const core::Connection& connection, const Arguments& arguments) {
    const QString path = arguments.text("OUT.zip");
    BW_TRY(checkReplacing(path, arguments));
    const auto slave = arguments.has("N") ? std::optional(arguments.address("N")) : std::nullopt;
    const auto tried = runOnBus<core::HardwareCheck>(
        connection, [&](const core::Online& online) { return core::checkHardware(online, slave); });
    if (interrupted()) {
        return core::cancelled();
    }
    const core::HardwareCheck check = tried ? *tried : core::HardwareCheck::unopened(tried.error());
    BW_TRY_VALUE(const auto files, check.files(connection.port));
    BW_TRY(writeBugReport(path, files));

    Report report{
        {{"path", path}, {"steps", Json::array()}, {"files", Json::array()}, {"findings", toJson(check.findings)}},
        table(check.stepRows()) + linesOf(check.findings),
        !check.passed()};
    for (const core::HardwareCheck::Step& step : check.steps) {
        report.json["steps"].push_back({{"step", step.key}, {"passed", step.passed}, {"outcome", step.outcome}});
    }
    report.lines << QString() << compose(tr("Wrote %1. Nothing was sent anywhere. It holds:"), path);
    for (const core::HardwareCheck::File& file : files) {
        report.json["files"].push_back(
            {{"name", file.name}, {"description", file.description}, {"bytes", file.content.size()}});
        report.lines << compose("  %1: %2", file.name, file.description);
        for (const QString& line :
             file.name == "adapter.txt" ? QString(file.content).split('\n', Qt::SkipEmptyParts) : QStringList()) {
            report.lines << "    " + line;
        }
    }
    return report;
}

} // namespace

void addHardwareCheckCommand(CommandSet& set) {
    Parameter slave = stationArgument();
    slave.optional = true;
    set.commands.push_back(
        {"hardware-check", tr("Try an adapter with one slave, and pack the results into a file for a bug report"),
         withBusOptions({{"OUT.zip", tr("The file to write")}, slave, replaceOption()}), online(checkHardware)});
}

} // namespace bw::cli
