#include "app/cli/bus_access.h"
#include "core/dp/live_list_scan.h"
#include "core/dp/scan.h"
#include "core/dp/slave_changes.h"
#include "core/dp/slave_readings.h"
#include "core/explain/diagnosis.h"

namespace bw::cli {
namespace {

using core::Connection;

Result<Report> diagnoseSlave(const Connection& connection, const Arguments& arguments) {
    const Address slave = arguments.address("N");
    BW_TRY_VALUE(const auto result, runOnBus<core::DiagnosisReport>(connection, [&](const core::Online& online) {
                     return readDiagnosis(online, slave);
                 }));
    const auto& [diagnosis, findings] = result;
    const Bytes data = result.data();

    Report report{{{"data", toHex(data)},
                   {"ident", diagnosis.ident},
                   {"flags", diagnosis.flagNames()},
                   {"messages", Json::array()},
                   {"master", diagnosis.owner ? Json(diagnosis.owner->value()) : Json()},
                   {"findings", toJson(findings)}},
                  {compose(tr("%1: %2"), core::labelOf(slave.value(), connection.plan()), core::stateText(diagnosis))},
                  hasErrors(findings)};
    for (const core::Finding& finding : findings) {
        report.json["messages"].push_back(finding.message);
    }
    for (const QString& line : linesOf(findings) + table({{tr("Ident"), core::identText(diagnosis.ident)},
                                                          {tr("Flags"), result.flagsText()},
                                                          {tr("Bytes"), toText(data)}})) {
        report.lines << "  " + line;
    }
    return report;
}

Command readCommand(const char* name, const QString& help, dp::Service service) {
    return {name, help, withBusOptions({stationArgument()}),
            online([service](const Connection& connection, const Arguments& arguments) -> Result<Report> {
                BW_TRY_VALUE(const auto data, runOnBus<Bytes>(connection, [&](const core::Online& online) {
                                 return readData(online, arguments.address("N"), service);
                             }));
                return Report{{{"data", toHex(data)}}, {data.empty() ? tr("It has none.") : toText(data)}};
            })};
}

Result<Report> findingsReport(const Result<core::Findings>& findings) {
    if (!findings) {
        return std::unexpected(findings.error());
    }
    return Report{{{"findings", toJson(*findings)}}, linesOf(*findings)};
}

Result<Address> adviseAddress(const Connection& connection, Address slave) {
    BW_TRY_VALUE(const auto list, runOnBus<core::LiveList>(connection, core::scanBus));
    const auto advice = core::adviseAddress(list, connection.plan(), slave);
    if (!advice) {
        return core::failure(compose(tr("No DP slave answers at address %1."), slave), core::Error::Kind::Refused);
    }
    return advice->addresses.size() == 1 ? Result<Address>(advice->addresses.front())
                                         : core::failure(textOf(*advice, connection.plan()));
}

Result<Report> setAddress(const Connection& connection, const Arguments& arguments) {
    const Address slave = arguments.address("N");
    BW_TRY_VALUE(const auto address,
                 arguments.text("NEW") == "auto" ? adviseAddress(connection, slave) : arguments.address("NEW"));
    return findingsReport(changeOnBus(connection,
                                      core::setSlaveAddress(slave, address, connection.plan(),
                                                            {arguments.has("--no-add-chg"), arguments.bytes("--data")}),
                                      arguments));
}

Result<Report> control(const Connection& connection, const Arguments& arguments) {
    const Address slave = arguments.text("N") == "all" ? kBroadcast : arguments.address("N");
    return findingsReport(changeOnBus(connection,
                                      core::sendControl(slave, controlCommands().at(arguments.text("COMMAND")),
                                                        *parseGroups(arguments.text("--groups")), connection.plan()),
                                      arguments));
}

Result<Report> exchange(const Connection& connection, const Arguments& arguments) {
    const core::ExchangeOptions options{arguments.bytes("--output"), arguments.integer("--cycles").value_or(10),
                                        arguments.has("--take-over")};
    BW_TRY_VALUE(
        const auto result,
        changeOnBus(connection, core::exchangeData(arguments.address("N"), options, connection.plan()), arguments));
    return Report{{{"cycles", result.cycles}, {"inputs", toHex(result.inputs)}},
                  table({{tr("Cycles"), toText(result.cycles)},
                         {tr("Inputs"), result.inputs.empty() ? tr("none") : toText(result.inputs)}})};
}

} // namespace

void addDpCommands(CommandSet& set) {
    const Check addressOrAuto = [](const QString& value) {
        return value == "auto" ? QString() : integerFrom(0, kHighestAssignable.value())(value);
    };
    const Check groups = [](const QString& value) {
        return parseGroups(value) > 0 ? QString() : compose(tr("\"%1\" is not a list of groups from 1 to 8"), value);
    };
    set.groups["dp"] = tr("Scan, diagnose and run DP slaves");
    set.commands.insert(
        set.commands.end(),
        {{"dp diag", tr("Read a slave's diagnosis, in words"), withBusOptions({stationArgument()}),
          online(diagnoseSlave)},
         readCommand("dp get-cfg", tr("Read the identifiers of a slave's modules"), dp::Service::GetCfg),
         readCommand("dp read-inputs", tr("Read the inputs of a slave that any master runs"), dp::Service::RdInp),
         readCommand("dp read-outputs", tr("Read the outputs of a slave that any master runs"), dp::Service::RdOutp),
         {"dp set-address", tr("Give a slave a new address"),
          withBusOptions(
              {stationArgument(),
               {"NEW",
                tr("Its new address; auto takes the one at which the project misses this device, or else a free one"),
                {},
                addressOrAuto},
               {"--data", tr("Bytes that the slave stores with its address (Rem_Slave_Data)"), "BYTES", checkBytes},
               {"--no-add-chg", tr("Forbid every later change of its address")},
               {"--irreversible", tr("Agree to that, in addition to --yes")}}),
          online(setAddress)},
         {"dp control", tr("Send a Global_Control command"),
          withBusOptions(
              {stationOrAllArgument(),
               {"COMMAND", "sync, unsync, freeze, unfreeze", {}, oneOf({"sync", "unsync", "freeze", "unfreeze"})},
               {"--groups", tr("Only these groups, such as 1,3"), "LIST", groups}}),
          online(control)},
         {"dp exchange", tr("Start one slave, exchange data with it, and let it go again"),
          withBusOptions(
              {stationArgument(),
               {"--output", tr("Its outputs; default: zero"), "BYTES", checkBytes},
               {"--cycles", tr("How many exchanges, 10 ms apart; default: 10"), "K", integerFrom(1, 1'000'000'000)},
               {"--take-over", tr("Even if another master has locked it")}}),
          online(exchange)}});
}

} // namespace bw::cli
