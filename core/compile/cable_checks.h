#pragma once

#include "core/model/project.h"

namespace bw::core {

/// The longest segment of cable type A, in metres.
int longestSegment(BaudRate rate);

/// Checks the stations' order along the cable, and each segment's length and number of stations.
Findings checkCable(const Project& project);

} // namespace bw::core
