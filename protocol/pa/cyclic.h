#pragma once

#include "protocol/pa/blocks.h"

namespace bw::pa {

/// The parameters that one function block exchanges in every cycle.
struct Cyclic {
    struct Item {
        const Parameter* parameter;
        int offset; ///< within the data that the identifiers describe
    };

    Block block;
    int identifier; ///< the number of its first, from 0
    std::vector<Item> outputs{};
    std::vector<Item> inputs{};
};

/// Reads identifiers as those of the profile, and passes over any others.
std::vector<Cyclic> cyclicBlocksIn(ByteView cfg);

} // namespace bw::pa
