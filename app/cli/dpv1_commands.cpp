#include "app/cli/bus_access.h"
#include "core/base/csv.h"
#include "core/base/files.h"
#include "core/dp/inventory.h"
#include "core/dp/records.h"

namespace bw::cli {
namespace {

using core::Connection;

core::RecordAccess accessOf(const Arguments& arguments) {
    const auto byte = [&](const char* name) { return static_cast<std::uint8_t>(*arguments.integer(name)); };
    return {arguments.address("N"), {byte("SLOT"), byte("INDEX")}, arguments.text("--class") == "1"};
}

Result<Report> readRecordCommand(const Connection& given, const Arguments& arguments) {
    if (arguments.has("--count") && !arguments.has("--every")) {
        return core::failure(tr("--count is how often --every reads. Add that, or leave it out."));
    }
    core::ReadOptions options{static_cast<std::size_t>(arguments.integer("--length").value_or(dpv1::kLongestRecord))};
    const core::RecordAccess access = accessOf(arguments);
    BW_TRY_VALUE(const Connection connection,
                 access.asClass1 ? inPlaceOfMaster(access.slave, given, arguments) : given);
    Json readings = Json::array();
    BusSession session(connection);
    if (const auto every = arguments.integer("--every")) {
        options.every = std::chrono::milliseconds(*every);
        options.count = arguments.integer("--count");
        options.readings = session.feed<Bytes>([&](const Bytes& data) {
            if (arguments.has("--json")) {
                readings.push_back(toHex(data));
            } else {
                printLines({toText(data)});
            }
        });
    }
    core::Procedure<Bytes> reading = [&](const core::Online& online) { return readRecord(online, access, options); };
    if (access.asClass1) {
        BW_TRY_VALUE(reading, consent(startAndReadRecord(access.slave, access.place, options, *connection.project),
                                      promptOf(connection, arguments)));
    }
    BW_TRY_VALUE(const Bytes data,
                 session.run(reading, options.every ? core::Pace::RealTime : core::Pace::AsFastAsPossible));
    return options.every ? Report{{{"data", toHex(data)}, {"readings", readings}}}
                         : Report{{{"data", toHex(data)}}, {data.empty() ? tr("It is empty.") : toText(data)}};
}

Result<Report> writeRecordCommand(const Connection& given, const Arguments& arguments) {
    const Bytes data = arguments.bytes("BYTES");
    const core::RecordAccess access = accessOf(arguments);
    BW_TRY_VALUE(const Connection connection,
                 access.asClass1 ? inPlaceOfMaster(access.slave, given, arguments) : given);
    const auto change = access.asClass1
                            ? core::startAndWriteRecord(access.slave, access.place, data, *connection.project)
                            : writeRecord(access, data, connection.plan());
    BW_TRY(changeOnBus(connection, change, arguments));
    return Report{{{"length", data.size()}}, {tr("Written.")}};
}

Result<Report> listInventory(const Connection& connection, const Arguments& arguments) {
    const auto slave = arguments.text("N") == "all" ? std::nullopt : std::optional(arguments.address("N"));
    const auto items = runOnBus<std::vector<core::InventoryItem>>(
        connection, [&](const core::Online& online) { return readInventory(online, slave); });
    if (!items || (slave && !items->front().identification)) {
        return std::unexpected(items ? items->front().identification.error() : items.error());
    }
    if (arguments.has("--csv")) {
        BW_TRY(core::writeFile(arguments.text("--csv"), core::writeCsv(inventoryRows(*items, connection.plan()))));
    }
    Report report{{{"devices", Json::array()}}};
    for (const core::InventoryItem& item : *items) {
        Json json{{"station", item.station.value()}, {"slot", item.slot}};
        std::vector<QStringList> rows;
        for (const core::InventoryField& field :
             item.identification ? core::inventoryFields() : std::vector<core::InventoryField>()) {
            const QString text = field.text(*item.identification);
            json[field.key] = text;
            if (!text.isEmpty()) {
                rows.push_back({"  " + field.title, text});
            }
        }
        if (item.identification) {
            report.lines << compose(tr("%1, slot %2"), core::labelOf(item.station.value(), connection.plan()),
                                    item.slot)
                         << table(rows);
        } else {
            json["error"] = item.identification.error().message;
            report.lines << item.identification.error().message;
        }
        report.json["devices"].push_back(std::move(json));
    }
    return report;
}

} // namespace

void addDpv1Commands(CommandSet& set) {
    const auto aboutRecord = [](std::vector<Parameter> more) {
        more.insert(more.begin(),
                    {stationArgument(),
                     {"SLOT", tr("0 is the device, and its modules count from 1"), {}, integerFrom(0, 255)},
                     {"INDEX", tr("The record"), {}, integerFrom(0, 255)}});
        more.push_back({"--class", tr("2 works beside any master; 1 starts the slave as its master; default: 2"),
                        "CLASS", oneOf({"1", "2"})});
        return withBusOptions(std::move(more));
    };
    set.groups["dpv1"] = tr("Read and write the records of DP-V1 slaves");
    set.commands.insert(
        set.commands.end(),
        {{"dpv1 read", tr("Read a record"),
          aboutRecord(
              {{"--length", tr("At most this many bytes; default: 240"), "BYTES", integerFrom(0, dpv1::kLongestRecord)},
               {"--every", tr("Read it again and again, until Ctrl-C"), "MS", integerFrom(1, 86'400'000)},
               {"--count", tr("But only this many times"), "K", integerFrom(1, 1'000'000'000)}}),
          online(readRecordCommand)},
         {"dpv1 write", tr("Write a record"), aboutRecord({{"BYTES", tr("Its data"), {}, checkBytes}}),
          online(writeRecordCommand)},
         {"dpv1 identify", tr("Read the I&M records of a slave and its modules, or of all slaves"),
          withBusOptions({stationOrAllArgument(), {"--csv", tr("Also write them to this file"), "FILE.csv"}}),
          online(listInventory)}});
}

} // namespace bw::cli
