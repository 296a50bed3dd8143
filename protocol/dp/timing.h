#pragma once

#include "protocol/fdl/parameters.h"

#include <set>
#include <span>

namespace bw::dp {

struct DataLengths {
    int inputBytes = 0;
    int outputBytes = 0;
};

/// Returns the time of one token rotation in which every slave exchanges data once and answers after `tsdr`, and every
/// master polls one silent GAP address (DIN 19245-3, clause 8).
BitTime rotationTime(const fdl::Parameters& bus, int masters, std::span<const DataLengths> slaves, BitTime tsdr);

/// Returns the long-term mean of the token rotation time at min TSDR. A master rests for G x TTR after each sweep of
/// its GAP, and an address that answers takes less than a slot time. `passive` holds the addresses of all slaves.
BitTime meanRotationTime(const fdl::Parameters& bus, const std::set<Address>& masters, const std::set<Address>& passive,
                         std::span<const DataLengths> slaves);

} // namespace bw::dp
