#pragma once

#include "core/model/project.h"
#include "protocol/capture/statistics.h"

namespace bw::core {

/// What is wrong on the bus, the gravest first, each with its telegrams and what to try. A healthy bus gives nothing.
Findings explainTraffic(const capture::Statistics& statistics, const Project* project);

/// The part of that for one DP slave's start, exchange, watchdog and diagnosis.
Findings explainSlave(const capture::Statistics& statistics, int address, const Project* project);

/// For a list of telegrams: that some of them are none.
Findings garbageIn(const capture::Statistics& statistics);

} // namespace bw::core
