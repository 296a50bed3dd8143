#pragma once

#include "protocol/fdl/parameters.h"

#include <set>
#include <span>

namespace bw::dp {

struct DataLengths {
    int inputBytes = 0;
    int outputBytes = 0;
};

/// One rotation of the token in which every slave exchanges data once and answers after `tsdr`, and every master
/// polls one silent GAP address (clause 8).
BitTime rotationTime(const fdl::Parameters& bus, int masters, std::span<const DataLengths> slaves, BitTime tsdr);

/// The same at min TSDR and in the long run: a master polls its GAP only until it is through, and then rests for
/// G x TTR, and an address that answers takes less than a slot time. `passive` are the addresses of all slaves.
BitTime meanRotationTime(const fdl::Parameters& bus, const std::set<Address>& masters, const std::set<Address>& passive,
                         std::span<const DataLengths> slaves);

} // namespace bw::dp
