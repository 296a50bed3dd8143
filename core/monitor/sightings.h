#pragma once

#include "core/monitor/incident.h"

namespace bw::core {

/// An incident as one run of a logbook has it. Runs can cover the same time, as when a recording is added to the
/// logbook that was kept beside it.
struct Sighting {
    enum class Source : std::uint8_t { Live, Capture, UndatedCapture };

    Incident incident;
    std::int64_t run;
    Source source;
    Instant heardUntil; ///< the end of its run
};

/// One incident for all sightings of the same fault at the same time. It has the number of the first that was logged,
/// the words of the one that has seen the most, and the occurrences of all.
std::vector<Incident> incidentsOf(const std::vector<Sighting>& sightings);

} // namespace bw::core
