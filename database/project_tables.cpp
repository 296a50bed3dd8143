#include "database/project_tables.h"

#include "core/base/text.h"
#include "core/compile/bus_timing.h"
#include "core/formats/extra_keys.h"
#include "core/model/limits.h"
#include "database/fms_tables.h"
#include "database/sqlite.h"

namespace bw::database {
namespace {

using namespace core;
using core::Station;

// Qt binds a null string or byte array as NULL.
QVariant text(const QString& value) {
    return value.isNull() ? QString("") : value;
}

QVariant blob(ByteView bytes) {
    return bytes.empty() ? QVariant() : QByteArray(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
}

template <class T>
QVariant nullable(const std::optional<T>& value) {
    return value ? QVariant(static_cast<int>(*value)) : QVariant();
}

template <class T>
std::optional<T> optionalOf(const QVariant& value) {
    return value.isNull() ? std::nullopt : std::optional(static_cast<T>(value.toInt()));
}

Bytes bytesOf(const QVariant& value) {
    const QByteArray bytes = value.toByteArray();
    return {bytes.begin(), bytes.end()};
}

QVariant extraOf(const auto& owner) {
    Json json = Json::object();
    writeExtraKeys(json, owner);
    return json.empty() ? QVariant() : toText(json.dump());
}

/// A key that this version does not know would be lost on saving, so it refuses the file.
void readExtra(Sqlite& db, const QVariant& extra, auto& owner) {
    if (extra.isNull()) {
        return;
    }
    const auto json = parseJson(extra.toString().toStdString(), {});
    Findings findings;
    if (json && json->is_object()) {
        JsonReader reader(*json, tr("a setting"), findings);
        readExtraKeys(reader, owner);
        reader.finish();
    }
    if (!json || !json->is_object() || !findings.empty()) {
        db.fail(findings.empty() ? tr("a setting cannot be read") : findings.front().message);
    }
}

void writeParameters(Sqlite& db, const QString& table, const QString& ownerColumn, const QVariant& owner,
                     const ParameterValues& values) {
    for (const auto& [name, value] : values) {
        const auto* label = std::get_if<QString>(&value);
        db.insert(table, {{ownerColumn, owner},
                          {"name", text(name)},
                          {"value", label ? text(*label) : QVariant(qlonglong{std::get<std::int64_t>(value)})}});
    }
}

ParameterValues readParameters(Sqlite& db, QSqlQuery rows) {
    ParameterValues values;
    while (db.next(rows)) {
        const QVariant value = rows.value("value");
        values[rows.value("name").toString()] =
            value.typeId() == QMetaType::QString ? ParameterValue(value.toString()) : std::int64_t{value.toLongLong()};
    }
    return values;
}

void writeSignals(Sqlite& db, const QVariant& station, const QVariant& module, const IoMap& io) {
    for (const Signal& signal : io.named) {
        db.insert("signal", {{"station", station},
                             {"module", module},
                             {"name", text(signal.name)},
                             {"direction", keyOf(signal.direction)},
                             {"type", infoOf(signal.type).key},
                             {"byte", signal.byte},
                             {"bit", signal.bit},
                             {"extra", extraOf(signal)}});
    }
}

/// `owner` is the row of the module, or else of the slave.
IoMap readAddresses(const QSqlQuery& owner) {
    return {{optionalOf<int>(owner.value("input_address")), optionalOf<int>(owner.value("output_address"))}};
}

IoMap readIo(Sqlite& db, const QSqlQuery& owner, const QVariant& station, const QVariant& module) {
    IoMap io = readAddresses(owner);
    for (QSqlQuery row =
             db.run("SELECT * FROM signal WHERE station = ? AND module IS ? ORDER BY id", {station, module});
         db.next(row);) {
        const auto direction = directionOf(row.value("direction").toString());
        const auto type = signalTypeOf(row.value("type").toString());
        if (!direction || !type) {
            db.fail(tr("a signal is of no known kind"));
            break;
        }
        io.named.push_back(
            {row.value("name").toString(), *direction, *type, row.value("byte").toInt(), row.value("bit").toInt()});
        readExtra(db, row.value("extra"), io.named.back());
    }
    return io;
}

void writeSlave(Sqlite& db, const QVariant& station, const DpSlave& dp) {
    db.insert("dp_slave", {{"station", station},
                           {"master", nullable(dp.master)},
                           {"watchdog_ms", nullable(dp.watchdogMs)},
                           {"watchdog_factor", nullable(dp.watchdogFactor)},
                           {"group_mask", int{dp.groups}},
                           {"sync", dp.sync},
                           {"freeze", dp.freeze},
                           {"dpv1", nullable(dp.dpv1)},
                           {"fail_safe", nullable(dp.failSafe)},
                           {"alarm_mask", nullable(dp.alarms)},
                           {"ident", nullable(dp.ident)},
                           {"cfg", blob(dp.cfg)},
                           {"user_prm", blob(dp.userPrm)},
                           {"active", dp.active},
                           {"input_address", nullable(dp.io.addressOf(Direction::In))},
                           {"output_address", nullable(dp.io.addressOf(Direction::Out))}});
    writeSignals(db, station, {}, dp.io);
    writeParameters(db, "device_parameter", "station", station, dp.parameters);
    int position = 0;
    for (const PluggedModule& module : dp.modules) {
        const QVariant id = db.insert("module", {{"station", station},
                                                 {"position", position++},
                                                 {"name", text(module.name)},
                                                 {"reference", nullable(module.reference)},
                                                 {"input_address", nullable(module.io.addressOf(Direction::In))},
                                                 {"output_address", nullable(module.io.addressOf(Direction::Out))}});
        writeSignals(db, station, id, module.io);
        writeParameters(db, "module_parameter", "module", id, module.parameters);
    }
}

DpSlave readSlave(Sqlite& db, const QVariant& station) {
    QSqlQuery row = db.run("SELECT * FROM dp_slave WHERE station = ?", {station});
    if (!db.next(row)) {
        db.fail(tr("a slave has no settings"));
        return {};
    }
    DpSlave dp{.master = optionalOf<int>(row.value("master")),
               .watchdogMs = optionalOf<int>(row.value("watchdog_ms")),
               .watchdogFactor = optionalOf<int>(row.value("watchdog_factor")),
               .groups = static_cast<std::uint8_t>(row.value("group_mask").toInt()),
               .sync = row.value("sync").toBool(),
               .freeze = row.value("freeze").toBool(),
               .dpv1 = optionalOf<bool>(row.value("dpv1")),
               .failSafe = optionalOf<bool>(row.value("fail_safe")),
               .alarms = optionalOf<std::uint8_t>(row.value("alarm_mask")),
               .parameters = readParameters(db, db.run("SELECT * FROM device_parameter WHERE station = ?", {station})),
               .ident = optionalOf<int>(row.value("ident")),
               .cfg = bytesOf(row.value("cfg")),
               .userPrm = bytesOf(row.value("user_prm")),
               .io = readIo(db, row, station, {}),
               .active = row.value("active").toBool()};
    // Most modules have no parameters or signals, and querying them for each module would take most of the time.
    QSqlQuery module = db.run(R"(
        SELECT *, EXISTS (SELECT 1 FROM module_parameter WHERE module = own.id) AS has_parameters,
                  EXISTS (SELECT 1 FROM signal WHERE station = own.station AND module = own.id) AS has_signals
        FROM module AS own WHERE station = ? ORDER BY position)",
                              {station});
    while (db.next(module) && std::ssize(dp.modules) <= kMostPluggedModules) {
        const QVariant id = module.value("id");
        PluggedModule& plugged =
            dp.modules.emplace_back(module.value("name").toString(), optionalOf<int>(module.value("reference")));
        if (module.value("has_parameters").toBool()) {
            plugged.parameters = readParameters(db, db.run("SELECT * FROM module_parameter WHERE module = ?", {id}));
        }
        plugged.io = module.value("has_signals").toBool() ? readIo(db, module, station, id) : readAddresses(module);
    }
    return dp;
}

/// Stations that were given the same file at different times share one row.
QVariant writeGsd(Sqlite& db, const GsdFile& file, std::vector<std::pair<const GsdFile*, QVariant>>& written) {
    for (const auto& [other, id] : written) {
        if (other == &file ||
            (other->name == file.name && other->content == file.content && other->bitmap == file.bitmap)) {
            return id;
        }
    }
    const QVariant id = db.insert("gsd_file", {{"name", text(file.name)},
                                               {"content", file.content.isNull() ? QByteArray("") : file.content},
                                               {"bitmap", file.bitmap.isEmpty() ? QVariant() : file.bitmap}});
    return written.emplace_back(&file, id).second;
}

void readBus(Sqlite& db, Project& project) {
    project.name = db.value("SELECT name FROM project").toString();
    project.autoClear = db.value("SELECT auto_clear FROM project").toBool();
    readExtra(db, db.value("SELECT extra FROM project"), project);
    if (const auto rate = baudRateOf(db.value("SELECT baud FROM project").toLongLong())) {
        project.rate = *rate;
    } else {
        db.fail(tr("it has no PROFIBUS rate"));
    }
    for (const BusValueInfo& info : busValues()) {
        if (const auto value = optionalOf<int>(db.value("SELECT value FROM bus_override WHERE name = ?", {info.key}))) {
            project.overrides[info.value] = *value;
        }
    }
}

} // namespace

void writeTables(Sqlite& db, const Project& project) {
    db.run("BEGIN");
    db.insert("project", {{"id", 1},
                          {"name", text(project.name)},
                          {"baud", bitsPerSecond(project.rate)},
                          {"auto_clear", project.autoClear},
                          {"extra", extraOf(project)}});
    for (const auto& [value, chosen] : project.overrides) {
        db.insert("bus_override", {{"name", infoOf(value).key}, {"value", chosen}});
    }
    std::vector<std::pair<const GsdFile*, QVariant>> gsdFiles;
    for (const Station& station : project.stations) {
        const QVariant id =
            db.insert("station", {{"address", station.address},
                                  {"kind", keyOf(station.kind)},
                                  {"name", text(station.name)},
                                  {"gsd_file", station.gsd ? writeGsd(db, *station.gsd, gsdFiles) : QVariant()},
                                  {"extra", extraOf(station)}});
        if (station.isDpSlave()) {
            writeSlave(db, id, station.dp);
        }
        writeFms(db, id, station.fms);
    }
    db.run("COMMIT");
}

Result<Project> readTables(Sqlite& db) {
    Project project;
    ProjectSize size;
    readBus(db, project);
    std::map<qlonglong, GsdHandle> gsdFiles;
    for (QSqlQuery row = db.run("SELECT * FROM gsd_file"); db.next(row) && !size.excess();) {
        GsdHandle& file = gsdFiles[row.value("id").toLongLong()];
        file = makeGsd(row.value("name").toString(), row.value("content").toByteArray(),
                       row.value("bitmap").toByteArray());
        size.add(*file);
    }
    for (QSqlQuery row = db.run("SELECT * FROM station ORDER BY id"); db.next(row) && !size.excess();) {
        const auto kind = stationKindOf(row.value("kind").toString());
        if (!kind) {
            db.fail(tr("a station is of no known kind"));
            break;
        }
        Station station{.address = row.value("address").toInt(),
                        .kind = *kind,
                        .name = row.value("name").toString(),
                        .gsd = row.isNull("gsd_file") ? nullptr : gsdFiles[row.value("gsd_file").toLongLong()]};
        if (station.isDpSlave()) {
            station.dp = readSlave(db, row.value("id"));
        }
        readExtra(db, row.value("extra"), station);
        station.fms = readFms(db, row.value("id"));
        size.add(station);
        project.add(std::move(station));
    }
    if (const auto excess = size.excess()) {
        return failure(*excess);
    }
    return project;
}

} // namespace bw::database
