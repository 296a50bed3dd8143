#pragma once

#include "core/base/result.h"
#include "core/monitor/incident.h"
#include "core/report/printout.h"

namespace bw::core {

/// The lanes of a timeline: the bus as a whole, which is empty, and then each station that has an incident.
std::vector<std::optional<int>> lanesOf(const std::vector<Incident>& incidents);
bool isInLane(const Incident& incident, std::optional<int> lane);
/// The period of the filter. An open end is that of the incidents.
std::pair<Instant, Instant> periodOf(const std::vector<Incident>& incidents, const IncidentFilter& filter);

/// What happened in a period: a timeline, the totals of each station, and every incident.
Printout shiftReportOf(const QString& logbook, const std::vector<Incident>& incidents, const IncidentFilter& filter);
/// Writes PDF, HTML or CSV, depending on the ending of `path`.
Result<> writeShiftReport(const QString& logbook, const std::vector<Incident>& incidents, const IncidentFilter& filter,
                          const QString& path);

} // namespace bw::core
