#include "database/logbook.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/captures/capture_file.h"
#include "core/diagnosis/findings.h"
#include "core/formats/json_reader.h"
#include "core/monitor/sightings.h"
#include "database/logbook_tables.h"

#include <QDir>

#include <algorithm>

namespace bw::database {
namespace {

using namespace core;

std::unexpected<Error> unreadable(const QString& path, const Sqlite& db) {
    return failure(compose(core::tr("%1 cannot be read: %2."), QDir::toNativeSeparators(path), db.error()));
}

/// Reading changes no file, so one of format 1 lacks the tables of faults.
bool hasFaults(Sqlite& db) {
    return db.value("PRAGMA user_version").toInt() > 1;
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

/// One of format 1, which knows only the first and the last time of an incident.
Incident incidentInWords(const QSqlQuery& row) {
    const auto numberAt = [&](int column) {
        return row.isNull(column) ? std::nullopt : std::optional(row.value(column).toInt());
    };
    const Occurrence whole{instantIn(row.value(1)),
                           row.isNull(2) ? std::nullopt : std::optional(instantIn(row.value(2)))};
    Incident incident{row.value(0).toLongLong(),
                      {.severity = severityNamed(row.value(4).toString()),
                       .rule = anyRuleNamed(row.value(5).toString()),
                       .message = row.value(8).toString(),
                       .advice = row.value(9).toString(),
                       .station = numberAt(6),
                       .slot = numberAt(7),
                       .history = History{{whole}, row.value(3).toLongLong(), true, row.value(0).toLongLong()}}};
    if (!row.isNull(10)) {
        readMore(parseJson(row.value(10).toString().toStdString(), {}).value_or(Json()), incident.finding);
    }
    return incident;
}

std::vector<Fault> faultsOfRun(Sqlite& db, const QVariant& run) {
    std::vector<Fault> faults;
    QSqlQuery rows =
        db.run("SELECT id, parts, kind, more, spans FROM fault JOIN occurrences ON fault = id WHERE run = ? "
               "ORDER BY id, first_ns",
               {run});
    while (db.next(rows)) {
        const std::int64_t id = rows.value(0).toLongLong();
        if (faults.empty() || faults.back().id != id) {
            faults.push_back(unpackFault(rows.value(2).toString(), rows.value(3).toString())
                                 .value_or(Fault{{core::FaultKind::Unreadable}}));
            faults.back().id = id;
            faults.back().parts = rows.value(1).toInt();
        }
        unpackSpans(rows.value(4).toByteArray(), faults.back());
    }
    std::erase_if(faults, [](const Fault& fault) { return fault.spans.empty(); });
    return faults;
}

Sighting::Source sourceOf(const QVariant& capture, const Faults& faults) {
    if (capture.isNull()) {
        return Sighting::Source::Live;
    }
    const bool isShifted = !faults.clockSteps.empty() && faults.clockSteps.front().at == Time::min();
    return isShifted ? Sighting::Source::UndatedCapture : Sighting::Source::Capture;
}

Result<> addRuns(Sqlite& db, const QString& path, std::vector<Incident>& incidents) {
    std::map<qlonglong, std::shared_ptr<const Project>> projects;
    std::vector<Sighting> sightings;
    QSqlQuery runs = db.run("SELECT id, is_over, has_holes, until_ns, clock, names, capture FROM run");
    while (db.next(runs)) {
        std::shared_ptr<const Project>& names = projects[runs.value(5).toLongLong()];
        if (!names && !runs.isNull(5)) {
            const QByteArray packed = db.value("SELECT project FROM names WHERE id = ?", {runs.value(5)}).toByteArray();
            BW_TRY_VALUE(Project project, unpackNames(packed, QDir::toNativeSeparators(path)));
            names = std::make_shared<const Project>(std::move(project));
        }
        const Faults faults{.list = faultsOfRun(db, runs.value(0)),
                            .names = names,
                            .clockSteps = unpackClock(runs.value(4).toString()),
                            .now = Time(runs.value(3).toLongLong()),
                            .hasHoles = runs.value(2).toBool(),
                            .endsNow = runs.value(1).toBool()};
        for (Finding& finding : findingsOf(faults, Scope::Logbook)) {
            sightings.push_back({{finding.history->id, std::move(finding)},
                                 runs.value(0).toLongLong(),
                                 sourceOf(runs.value(6), faults),
                                 faults.timeOfDay(faults.now)});
        }
    }
    std::ranges::move(incidentsOf(sightings), std::back_inserter(incidents));
    return {};
}

} // namespace

Result<int> Logbook::megabytes() const {
    BW_TRY(checkIsLogbook(path_));
    Sqlite db(path_);
    const auto present = static_cast<int>(QFileInfo(path_).size() / kMegabyte) + 1;
    const int size =
        hasFaults(db) ? db.value("SELECT megabytes FROM setting").toInt() : std::max(kUsualMegabytes, present);
    return db.failed() ? unreadable(path_, db) : Result<int>(size);
}

Result<bool> Logbook::hasCapture(const QString& fingerprint) const {
    BW_TRY(checkIsLogbook(path_));
    Sqlite db(path_);
    const bool has =
        hasFaults(db) && db.value("SELECT count(*) FROM run WHERE capture = ? AND is_over", {fingerprint}).toBool();
    return db.failed() ? unreadable(path_, db) : Result<bool>(has);
}

Result<std::vector<Incident>> Logbook::incidents(const IncidentFilter& filter) const {
    BW_TRY(checkIsLogbook(path_));
    Sqlite db(path_);
    std::vector<Incident> found;
    db.run("BEGIN");
    for (QSqlQuery rows = db.run(
             "SELECT id, came_ms, went_ms, count, severity, rule, station, slot, message, advice, more FROM incident");
         db.next(rows);) {
        found.push_back(incidentInWords(rows));
    }
    BW_TRY(hasFaults(db) ? addRuns(db, path_, found) : Result<>());
    if (db.failed()) {
        return unreadable(path_, db);
    }
    std::erase_if(found, [&](const Incident& incident) { return !filter.takes(incident); });
    std::ranges::sort(found, {},
                      [](const Incident& incident) { return std::pair(incident.history().came(), incident.id); });
    return found;
}

Result<std::int64_t> Logbook::writeTelegrams(std::int64_t incident, const QString& path) const {
    BW_TRY(checkIsLogbook(path_));
    Sqlite db(path_);
    const qlonglong id = incident;
    bool exists = db.value("SELECT count(*) FROM incident WHERE id = ?", {id}).toBool();
    QByteArray packed = db.value("SELECT telegrams FROM traffic WHERE incident = ?", {id}).toByteArray();
    if (!exists && hasFaults(db)) {
        const QVariant fault = db.value("SELECT id FROM fault WHERE ? BETWEEN id AND id + parts - 1", {id});
        exists = !fault.isNull();
        packed = db.value("SELECT telegrams FROM excerpt JOIN fault ON fault.run = excerpt.run AND number = "
                          "fault.excerpt WHERE id = ?",
                          {fault})
                     .toByteArray();
    }
    if (db.failed()) {
        return unreadable(path_, db);
    }
    if (packed.isEmpty()) {
        return failure(compose(
            exists
                ? core::tr(
                      "Incident %2 of %1 has no telegrams. None were heard, or they had to make room for newer ones.")
                : core::tr("%1 has no incident %2."),
            QDir::toNativeSeparators(path_), incident));
    }
    return writeCapture(path, [&](const TelegramSink& write) {
        for (std::int64_t number = 1; const LoggedTelegram& telegram : unpackTelegrams(packed)) {
            write({{}, number++, telegram.time, telegram.bytes});
        }
        return Result<>();
    });
}

} // namespace bw::database
