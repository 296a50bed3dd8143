#pragma once

#include "core/compile/slave_layout.h"

/// Small digital modules that share a byte, as in an ET 200S or a WAGO 750.
namespace bw::core {

/// A module that has no data of its own, as its channels lie in the bits that an earlier module leaves free.
struct PackedModule {
    std::size_t position = 0;
    std::size_t host = 0; ///< the position of the module whose data it shares
    int slot = 0;
    QString name{};
    Direction direction = Direction::In;
    int firstBit = 0; ///< within the host's data
    int channels = 0;

    /// Which of its channels a signal of the host is, if any.
    std::optional<int> channelOf(const Signal& signal) const;
};

/// No GSD keyword tells of packing, so this goes by the counts in the modules' names, such as "4DI". After a module
/// whose count is unknown, nothing more is taken to lie in that byte.
std::vector<PackedModule> packedModulesOf(const Station& slave, const SlaveLayout& layout);

} // namespace bw::core
