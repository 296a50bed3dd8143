#pragma once

#include "core/base/clock.h"
#include "core/base/json.h"
#include "core/base/result.h"
#include "protocol/capture/telegram.h"

#include <map>

namespace bw::core {

/// A finding in a logbook. It always has a course, whose times count from 1970.
struct Incident {
    std::int64_t id = 0;
    Finding finding{};

    const Course& course() const { return *finding.course; }
    bool operator==(const Incident&) const = default;
};

struct LoggedTelegram {
    capture::Time time{};
    Bytes bytes{};
};

/// What has changed since the last update. The ids are the journal's own.
struct LogUpdate {
    std::map<std::int64_t, Finding> incidents{};                   ///< new ones, and new states of earlier ones
    std::map<std::int64_t, std::vector<LoggedTelegram>> traffic{}; ///< replaces what was there for that incident
    std::vector<std::int64_t> withdrawn{};                         ///< those for which a better verdict has been found
    std::optional<Instant> listenedUntil{};                        ///< empty for a capture file
};

/// Stores an update, all or nothing.
using LogSink = std::function<Result<>(const LogUpdate&)>;

/// The finding for a time in which nobody listened.
Finding logGap();

struct IncidentFilter {
    std::optional<int> station{};
    std::optional<Instant> since{};
    std::optional<Instant> until{};

    /// An incident counts if any part of it lies within the period.
    bool takes(const Incident& incident) const;
};

/// The column titles of a list of incidents, one incident's cells, and both for a whole list.
QStringList incidentTitles();
QStringList cellsOf(const Incident& incident);
std::vector<QStringList> incidentRows(const std::vector<Incident>& incidents);
/// "8", "8, 12, 14", or "Bus"
QString stationsText(const Incident& incident);
Json toJson(const Incident& incident);

/// Reads "2026-03-01", "2026-03-01 22:00" or ISO 8601. Without an offset from UTC, it is local time.
std::optional<Instant> parseInstant(const QString& text);

} // namespace bw::core
