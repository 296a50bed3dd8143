#pragma once

#include "protocol/fdl/parameters.h"

#include <span>

namespace bw::dp {

struct DataLengths {
    int inputBytes = 0;
    int outputBytes = 0;
};

/// One rotation of the token in which every slave exchanges data once and answers after `tsdr`, and every master
/// polls one silent GAP address (clause 8).
BitTime rotationTime(const fdl::Parameters& bus, int masters, std::span<const DataLengths> slaves, BitTime tsdr);

} // namespace bw::dp
