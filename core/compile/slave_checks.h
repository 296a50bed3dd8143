#pragma once

#include "core/compile/slave_layout.h"

namespace bw::core {

/// One of a slave's totals beside the most that it may be.
struct Usage {
    Rule rule;
    QString what; ///< "input bytes"
    int used = 0;
    int limit = 0;
};

/// The limits are those of the GSD file, or of DP where that is silent or claims more.
std::vector<Usage> usageOf(const Station& slave, const SlaveLayout& layout);

/// What the device would refuse, or the bus could not carry.
Findings checkSlave(const Station& slave, const SlaveLayout& layout);

} // namespace bw::core
