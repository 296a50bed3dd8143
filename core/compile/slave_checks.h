#pragma once

#include "core/compile/slave_layout.h"

namespace bw::core {

/// One of a slave's totals, and its limit.
struct Usage {
    Rule rule;
    QString what; ///< "input bytes"
    int used = 0;
    int limit = 0;
};

/// The slave's totals. Each limit is the GSD file's, or DP's own if the file gives none or a higher one.
std::vector<Usage> usageOf(const Station& slave, const SlaveLayout& layout);

/// What the device would refuse, or the bus could not carry.
Findings checkSlave(const Station& slave, const SlaveLayout& layout);

} // namespace bw::core
