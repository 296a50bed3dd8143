#pragma once

#include "core/recover/adoption.h"
#include "protocol/capture/statistics.h"

namespace bw::core {

/// The stations that the traffic shows, with what is unknown about them as findings.
FoundBus foundIn(const capture::Statistics& statistics);

} // namespace bw::core
