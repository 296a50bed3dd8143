#include "database/logbook.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/formats/json_reader.h"
#include "core/monitor/capture_file.h"
#include "database/gsd_library.h"
#include "database/sqlite.h"

#include <QDataStream>
#include <QDir>
#include <QFileInfo>

namespace bw::database {
namespace {

using namespace core;
using std::chrono::milliseconds;

constexpr int kLogbookApplicationId = 0x42574C47; // "BWLG"

// Times are milliseconds since 1970.
constexpr std::array<const char*, 1> kLogbookMigrations{R"sql(
CREATE TABLE incident (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    came_ms INTEGER NOT NULL,
    went_ms INTEGER,                    -- NULL while it lasts
    count INTEGER NOT NULL,
    severity TEXT NOT NULL,
    rule TEXT NOT NULL,
    station INTEGER,
    slot INTEGER,
    message TEXT NOT NULL,
    advice TEXT,
    more TEXT,                          -- JSON: "stations" and "effects"
    is_live INTEGER NOT NULL            -- 0 if it is from a capture file
) STRICT;

CREATE TABLE traffic (
    incident INTEGER PRIMARY KEY REFERENCES incident ON DELETE CASCADE,
    telegrams BLOB NOT NULL             -- each: nanoseconds since 1970 in 8 bytes, big-endian; its length in 1; its bytes
) STRICT;

CREATE TABLE listening (
    until_ms INTEGER NOT NULL           -- the last sign of life of whoever wrote it from a live bus
) STRICT;
)sql"};

std::unexpected<Error> unwritable(const QString& path, const Sqlite& db) {
    return failure(compose(core::tr("%1 cannot be written: %2."), QDir::toNativeSeparators(path), db.error()));
}

std::unexpected<Error> unreadable(const QString& path, const Sqlite& db) {
    return failure(compose(core::tr("%1 cannot be read: %2."), QDir::toNativeSeparators(path), db.error()));
}

Result<> checkIsLogbook(const QString& path) {
    const QString shown = QDir::toNativeSeparators(path);
    if (!QFileInfo(path).isFile()) {
        return failure(compose(
            QFileInfo::exists(path) ? core::tr("%1 is not a logbook.") : core::tr("%1 does not exist."), shown));
    }
    Sqlite db(path);
    if (db.value("PRAGMA application_id").toInt() != kLogbookApplicationId) {
        return QFileInfo(path).isReadable() ? failure(compose(core::tr("%1 is not a logbook."), shown))
                                            : unreadable(path, db);
    }
    if (db.value("PRAGMA user_version").toInt() > std::ssize(kLogbookMigrations)) {
        return failure(compose(core::tr("%1 is from a newer Buswright. Use that one."), shown));
    }
    return {};
}

QVariant millisecondsOf(std::optional<Instant> time) {
    return time ? QVariant(qlonglong{std::chrono::floor<milliseconds>(*time).count()}) : QVariant();
}

Instant instantIn(const QVariant& value) {
    return instantOf(QDateTime::fromMSecsSinceEpoch(value.toLongLong(), Qt::UTC));
}

Severity severityNamed(const QString& name) {
    if (name == "note") {
        return Severity::Note;
    }
    return name == "warning" ? Severity::Warning : Severity::Error;
}

AnyRule anyRuleNamed(const QString& name) {
    const auto rule = ruleNamed(name);
    return rule ? AnyRule(*rule) : AnyRule();
}

/// Reads "stations" and "effects", as far as they are what they should be.
void readMore(const Json& json, Finding& finding) {
    const auto listAt = [&](const char* key) {
        return json.contains(key) && json.at(key).is_array() ? json.at(key) : Json::array();
    };
    for (const Json& station : listAt("stations")) {
        if (station.is_number_integer()) {
            finding.stations.push_back(station.get<int>());
        }
    }
    for (const Json& entry : listAt("effects")) {
        const auto textAt = [&](const char* key) {
            return entry.contains(key) && entry.at(key).is_string() ? toText(entry.at(key).get<std::string>())
                                                                    : QString();
        };
        Finding& effect = finding.effects.emplace_back(severityNamed(textAt("severity")), anyRuleNamed(textAt("rule")),
                                                       textAt("message"));
        effect.station = entry.contains("station") && entry.at("station").is_number_integer()
                             ? std::optional(entry.at("station").get<int>())
                             : std::nullopt;
        readMore(entry.contains("stations") ? Json{{"stations", entry.at("stations")}} : Json(), effect);
    }
}

Incident incidentIn(const QSqlQuery& row) {
    const auto numberAt = [&](int column) {
        return row.isNull(column) ? std::nullopt : std::optional(row.value(column).toInt());
    };
    Incident incident{row.value(0).toLongLong(),
                      {.severity = severityNamed(row.value(4).toString()),
                       .rule = anyRuleNamed(row.value(5).toString()),
                       .message = row.value(8).toString(),
                       .advice = row.value(9).toString(),
                       .station = numberAt(6),
                       .slot = numberAt(7),
                       .course = Course{instantIn(row.value(1)),
                                        row.isNull(2) ? std::nullopt : std::optional(instantIn(row.value(2))),
                                        row.value(3).toLongLong()}}};
    if (!row.isNull(10)) {
        readMore(parseJson(row.value(10).toString().toStdString(), {}).value_or(Json()), incident.finding);
    }
    return incident;
}

QByteArray packed(const std::vector<LoggedTelegram>& telegrams) {
    QByteArray all;
    QDataStream out(&all, QIODevice::WriteOnly);
    for (const auto& [time, bytes] : telegrams) {
        const auto length = static_cast<quint8>(std::min(bytes.size(), fdl::kMaxFrameLength));
        out << qint64{time.count()} << length;
        out.writeRawData(reinterpret_cast<const char*>(bytes.data()), length);
    }
    return all;
}

class LogWriter {
public:
    LogWriter(QString path, std::int64_t limit) : path_(std::move(path)), limit_(limit) {}

    Result<> write(const LogUpdate& update) {
        Sqlite db(path_);
        db.run("BEGIN IMMEDIATE");
        std::map<std::int64_t, QVariant> rows = rows_;
        if (update.listenedUntil) {
            noteListening(db, *update.listenedUntil);
        }
        for (const auto& [id, finding] : update.incidents) {
            rows[id] = store(db, rows[id], finding, update.listenedUntil.has_value());
        }
        for (const auto& [id, telegrams] : update.traffic) {
            db.run("REPLACE INTO traffic SELECT id, ? FROM incident WHERE id = ?", {packed(telegrams), rows[id]});
        }
        for (const std::int64_t id : update.withdrawn) {
            db.run("DELETE FROM incident WHERE id = ?", {rows[id]});
            rows.erase(id);
        }
        makeRoom(db);
        // Only an incident that lasts, or may come again, is ever updated.
        for (const auto& [id, finding] : update.incidents) {
            ends_[id] = finding.course->went;
            latest_ = std::max(latest_, finding.course->went.value_or(finding.course->came));
        }
        db.run("COMMIT");
        if (db.failed()) {
            return unwritable(path_, db);
        }
        std::erase_if(ends_, [&](const auto& end) {
            return !rows.contains(end.first) || (end.second && *end.second < latest_ - std::chrono::hours(1));
        });
        std::erase_if(rows, [this](const auto& row) { return !ends_.contains(row.first); });
        rows_ = std::move(rows);
        hasListened_ = hasListened_ || update.listenedUntil;
        return {};
    }

private:
    /// The first time, it ends what the writer before had left open, and notes the gap since.
    void noteListening(Sqlite& db, Instant until) const {
        if (const QVariant before = db.value("SELECT until_ms FROM listening"); !hasListened_ && !before.isNull()) {
            db.run("UPDATE incident SET went_ms = max(came_ms, ?) WHERE went_ms IS NULL AND is_live", {before});
            if (instantIn(before) < opened_) {
                Finding gap = logGap();
                gap.course = Course{instantIn(before), opened_};
                store(db, {}, gap, true);
            }
        }
        db.run("REPLACE INTO listening (rowid, until_ms) VALUES (1, ?)", {millisecondsOf(until)});
    }

    /// Returns the incident's id, which is new if `id` is null.
    static QVariant store(Sqlite& db, const QVariant& id, const Finding& finding, bool isLive) {
        const auto number = [](std::optional<int> value) { return value ? QVariant(*value) : QVariant(); };
        const Json more{{"stations", finding.stations}, {"effects", toJson(finding.effects)}};
        const bool hasMore = !finding.stations.empty() || !finding.effects.empty();
        const QSqlQuery stored =
            db.run("INSERT INTO incident VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET "
                   "came_ms = excluded.came_ms, went_ms = excluded.went_ms, "
                   "count = excluded.count, severity = excluded.severity, message = excluded.message, advice = "
                   "excluded.advice, more = excluded.more",
                   {id, millisecondsOf(finding.course->came), millisecondsOf(finding.course->went),
                    qlonglong{finding.course->count}, nameOf(finding.severity), finding.rule.name(),
                    number(finding.station), number(finding.slot), finding.message, finding.advice,
                    hasMore ? QVariant(toText(more.dump(-1, ' ', false, Json::error_handler_t::replace))) : QVariant(),
                    isLive ? 1 : 0});
        return id.isNull() ? stored.lastInsertId() : id;
    }

    void makeRoom(Sqlite& db) const {
        const auto used = [&] {
            return (db.value("PRAGMA page_count").toLongLong() - db.value("PRAGMA freelist_count").toLongLong()) *
                   db.value("PRAGMA page_size").toLongLong();
        };
        // The newest telegrams are worth more than the oldest incidents.
        for (const char* dropOldest : {"DELETE FROM traffic WHERE incident IN (SELECT incident FROM traffic ORDER BY "
                                       "incident LIMIT min(4, max((SELECT count(*) FROM traffic) - 10, 0)))",
                                       "DELETE FROM incident WHERE id IN (SELECT id FROM incident WHERE went_ms IS NOT "
                                       "NULL ORDER BY id LIMIT 50)",
                                       "DELETE FROM traffic WHERE incident = (SELECT min(incident) FROM traffic)"}) {
            while (used() > limit_ && db.run(dropOldest).numRowsAffected() > 0) {
            }
        }
    }

    QString path_;
    std::int64_t limit_;
    Instant opened_ = presentInstant();
    bool hasListened_ = false;
    std::map<std::int64_t, QVariant> rows_;               ///< by the journal's id
    std::map<std::int64_t, std::optional<Instant>> ends_; ///< of the same incidents
    Instant latest_{};
};

} // namespace

Result<LogSink> Logbook::openForWriting(int megabytes) const {
    const bool isNew = !QFileInfo::exists(path_) || (QFileInfo(path_).isFile() && QFileInfo(path_).size() == 0);
    BW_TRY(isNew ? Result<>() : checkIsLogbook(path_));
    Sqlite db(path_);
    if (isNew) {
        db.run("PRAGMA auto_vacuum = FULL");
        db.run(QString("PRAGMA application_id = %1").arg(kLogbookApplicationId));
    }
    db.migrate(kLogbookMigrations);
    db.run("BEGIN IMMEDIATE");
    db.run("UPDATE listening SET until_ms = until_ms"); // A file that is read-only should fail now, and not at night.
    db.run("COMMIT");
    if (db.failed()) {
        return unwritable(path_, db);
    }
    return [writer = std::make_shared<LogWriter>(path_, std::int64_t{megabytes} * kMegabyte)](const LogUpdate& update) {
        return writer->write(update);
    };
}

Result<Journal::Settings> Logbook::journalSettings(Project project, int megabytes) const {
    BW_TRY_VALUE(LogSink sink, openForWriting(megabytes));
    return Journal::Settings{std::move(sink), [project = std::move(project)](const capture::Statistics& traffic) {
                                 return GsdLibrary().namesFor(traffic, project).value_or(project);
                             }};
}

Result<std::vector<Incident>> Logbook::incidents(const IncidentFilter& filter) const {
    BW_TRY(checkIsLogbook(path_));
    Sqlite db(path_);
    std::vector<Incident> found;
    QSqlQuery rows = db.run("SELECT id, came_ms, went_ms, count, severity, rule, station, slot, message, advice, more "
                            "FROM incident ORDER BY came_ms, id");
    while (db.next(rows)) {
        if (Incident incident = incidentIn(rows); filter.takes(incident)) {
            found.push_back(std::move(incident));
        }
    }
    return db.failed() ? unreadable(path_, db) : Result<std::vector<Incident>>(std::move(found));
}

Result<std::int64_t> Logbook::writeTelegrams(std::int64_t incident, const QString& path) const {
    BW_TRY(checkIsLogbook(path_));
    Sqlite db(path_);
    const bool exists = db.value("SELECT count(*) FROM incident WHERE id = ?", {qlonglong{incident}}).toBool();
    const QByteArray packed =
        db.value("SELECT telegrams FROM traffic WHERE incident = ?", {qlonglong{incident}}).toByteArray();
    if (db.failed()) {
        return unreadable(path_, db);
    }
    if (!exists || packed.isEmpty()) {
        return failure(compose(
            exists
                ? core::tr(
                      "Incident %2 of %1 has no telegrams. None were heard, or they had to make room for newer ones.")
                : core::tr("%1 has no incident %2."),
            QDir::toNativeSeparators(path_), incident));
    }
    return writeCapture(path, [&](const TelegramSink& write) {
        for (QDataStream in(packed); !in.atEnd();) {
            qint64 time = 0;
            quint8 length = 0;
            in >> time >> length;
            Bytes bytes(length);
            if (in.readRawData(reinterpret_cast<char*>(bytes.data()), length) == length) {
                write({{}, 0, capture::Time(time), bytes});
            }
        }
        return Result<>();
    });
}

} // namespace bw::database
