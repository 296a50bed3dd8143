#include "app/cli/bus_access.h"
#include "core/base/csv.h"
#include "core/base/files.h"
#include "core/dp/records.h"
#include "core/project/master_sets.h"

namespace bw::cli {
namespace {

using core::Connection;

core::RecordAccess accessOf(const Arguments& arguments) {
    const auto byte = [&](const char* name) { return static_cast<std::uint8_t>(*arguments.integer(name)); };
    return {arguments.address("N"), {byte("SLOT"), byte("INDEX")}, arguments.text("--class") == "1"};
}

/// For class 1 we are the slave's master, and that is a change whatever follows.
Result<Bytes> perform(Connection connection, core::Change<Bytes> job, const Arguments& arguments,
                      core::Session::Pace pace = {}) {
    if (const core::RecordAccess access = accessOf(arguments); access.asClass1) {
        const core::Station* slave = connection.project ? connection.project->at(access.slave.value()) : nullptr;
        const core::Station* master = slave && slave->isDpSlave() ? connection.project->masterOf(*slave) : nullptr;
        if (!master) {
            return core::failure(
                compose(tr("Class 1 needs a project in which a master runs station %1. Name it with --project."),
                        access.slave));
        }
        if (arguments.has("--address")) {
            connection.project->setAddress(master->id, connection.address.value());
        }
        connection.address = Address(master->address);
        job.effect = compose(tr("%1 will get new parameters from us as its master, with its outputs at zero. %2"),
                             slave->label(), job.effect)
                         .trimmed();
    }
    const auto agreed = job.effect.isEmpty() ? Result<>() : consent(connection, job.effect, arguments);
    return agreed ? runOnBus(connection, std::move(job.procedure), pace) : std::unexpected(agreed.error());
}

Result<Report> read(const Connection& connection, const Arguments& arguments) {
    if (arguments.has("--count") && !arguments.has("--every")) {
        return core::failure(tr("--count is how often --every reads. Add that, or leave it out."));
    }
    core::ReadOptions options{static_cast<std::size_t>(arguments.integer("--length").value_or(dpv1::kLongestRecord))};
    Json readings = Json::array();
    if (const auto every = arguments.integer("--every")) {
        options.every = std::chrono::milliseconds(*every);
        options.onData = [&](const Bytes& data) {
            readings.push_back(toHex(data));
            printLines(arguments.has("--json") ? QStringList() : QStringList{toText(data)});
            return std::ssize(readings) != arguments.integer("--count");
        };
    }
    const auto data = perform(
        connection, {{}, [&](const core::Online& online) { return readRecord(online, accessOf(arguments), options); }},
        arguments, options.every ? core::Session::Pace::RealTime : core::Session::Pace());
    if (!data) {
        return std::unexpected(data.error());
    }
    return options.every ? Report{{{"data", toHex(*data)}, {"readings", readings}}}
                         : Report{{{"data", toHex(*data)}}, {data->empty() ? tr("It is empty.") : toText(*data)}};
}

Result<Report> write(const Connection& connection, const Arguments& arguments) {
    const Bytes data = arguments.bytes("BYTES");
    const auto written = perform(connection, writeRecord(accessOf(arguments), data, connection.plan()), arguments);
    return written ? Result<Report>(Report{{{"length", data.size()}}, {tr("Written.")}})
                   : std::unexpected(written.error());
}

Result<Report> identify(const Connection& connection, const Arguments& arguments) {
    const auto slave = arguments.text("N") == "all" ? std::nullopt : std::optional(arguments.address("N"));
    const auto items = runOnBus<std::vector<core::InventoryItem>>(
        connection, [&](const core::Online& online) { return readInventory(online, slave); });
    if (!items || (slave && !items->front().identification)) {
        return std::unexpected(items ? items->front().identification.error() : items.error());
    }
    if (arguments.has("--csv")) {
        if (const auto saved =
                core::writeFile(arguments.text("--csv"), core::writeCsv(inventoryRows(*items, connection.plan())));
            !saved) {
            return std::unexpected(saved.error());
        }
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
          online(read)},
         {"dpv1 write", tr("Write a record"), aboutRecord({{"BYTES", tr("Its data"), {}, checkBytes}}), online(write)},
         {"dpv1 identify", tr("Read the I&M records of a slave and its modules, or of all slaves"),
          withBusOptions({stationOrAllArgument(), {"--csv", tr("Also write them to this file"), "FILE.csv"}}),
          online(identify)}});
}

} // namespace bw::cli
