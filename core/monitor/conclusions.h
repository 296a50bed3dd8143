#pragma once

#include "core/model/project.h"
#include "protocol/capture/statistics.h"

namespace bw::core {

/// What is wrong on the bus, the gravest first, each with its telegrams and what to try. A healthy bus gives nothing.
Findings explainTraffic(const capture::Statistics& statistics, const Project* project);

/// What the traffic shows to be wrong with one DP slave's start-up, data exchange, watchdog and diagnosis.
Findings explainSlave(const capture::Statistics& statistics, int address, const Project* project);

/// A finding if the traffic has bytes that do not form telegrams. It is meant to go with a list of telegrams.
Findings garbageIn(const capture::Statistics& statistics);

} // namespace bw::core
