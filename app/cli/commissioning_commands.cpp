#include "app/cli/adoption.h"
#include "app/cli/bus_access.h"
#include "app/cli/plant_report.h"
#include "core/dp/live_list_scan.h"
#include "core/dp/scan.h"
#include "core/session/adapter_test.h"

namespace bw::cli {
namespace {

using core::Connection;

Result<Report> scan(const Connection& connection, const Arguments& arguments) {
    const QString target = arguments.text("NEW.bwp");
    BW_TRY(checkAdoption(target, arguments));
    BW_TRY_VALUE(auto bus, runOnBus<core::FoundBus>(connection, core::surveyBus));
    return adopt(std::move(bus), target, arguments);
}

Result<Report> compareWithBus(const Connection& connection, const Arguments& /*arguments*/) {
    BW_TRY_VALUE(const auto findings, runOnBus<core::Findings>(connection, core::compareBus));
    return Report{{{"findings", toJson(findings)}},
                  findings.empty() ? QStringList{tr("The bus has the project's stations and modules.")}
                                   : linesOf(findings),
                  hasErrors(findings)};
}

Result<Report> testAdapter(const Connection& connection, const Arguments& arguments) {
    const std::vector<BaudRate> accepted = acceptedRates(connection);
    const auto station = arguments.has("N") ? std::optional(arguments.address("N")) : std::nullopt;
    BW_TRY_VALUE(auto measured, runOnBus<core::AdapterReport>(connection, [&](const core::Online& online) {
                     return measureAdapter(online, station);
                 }));
    measured.accepted = accepted;
    const auto& latency = measured.latency;
    const core::Findings findings = measured.findings();
    Report report{{{"baud", bitsPerSecond(measured.rate)},
                   {"station", latency && latency->station ? Json(latency->station->value()) : Json()},
                   {"latency_ms", latency ? Json(latency->medianMs) : Json()},
                   {"longest_latency_ms", latency ? Json(latency->longestMs) : Json()},
                   {"echo", measured.echoes},
                   {"exchanges_per_second", measured.exchangesPerSecond},
                   {"slot_time", measured.slotTimeAt(measured.rate).bits},
                   {"rates", Json::array()},
                   {"findings", toJson(findings)}},
                  table(measured.factRows()) << QString() << table(measured.rateRows()) << linesOf(findings),
                  hasErrors(findings)};
    for (const BaudRate rate : accepted) {
        report.json["rates"].push_back({{"baud", bitsPerSecond(rate)}, {"slot_time", measured.slotTimeAt(rate).bits}});
    }
    return report;
}

Task<Result<core::DeviceState>> scanAndReadOwnState(core::Online online) {
    const auto list = co_await scanBus(online);
    co_return list || list.error().kind != core::Error::Kind::Cancelled
        ? Result<core::DeviceState>(core::DeviceState{core::statusOf(online.link.master())})
        : std::unexpected(list.error());
}

Result<Report> diagnoseDevice(const Connection& connection, const Arguments& /*arguments*/) {
    BW_TRY_VALUE(const auto device, runOnBus<core::DeviceState>(connection, scanAndReadOwnState));
    Report report = reportOf(device);
    report.foundErrors = device.bus.hasObstacle;
    return report;
}

} // namespace

void addCommissioningCommands(CommandSet& set) {
    set.commands.insert(
        set.commands.end(),
        {{"dp scan", tr("Make a project of the stations and modules on a bus"),
          withBusOptions(withAdoptionOptions({{"NEW.bwp", tr("The project file to write")}})), online(scan)},
         {"dp compare", tr("Set a project against the bus, down to the slots"),
          withBusOptions({{"PROJECT", tr("A project, or demo")}}), onlineWithProject(compareWithBus)},
         {"adapter-test", tr("Measure an adapter's latency, echo and rate, and recommend a slot time"),
          withBusOptions({{.name = "N",
                           .help = tr("The station to ask; default: the first that answers"),
                           .check = stationArgument().check,
                           .optional = true}}),
          online(testAdapter)},
         {"device-diag", tr("Take a live list, and show our own lamps, bus parameters and counters"),
          withBusOptions({}), online(diagnoseDevice)}});
}

} // namespace bw::cli
