#pragma once

#include "protocol/base/bytes.h"

namespace bw::fdl {

/// Sees to it that no frame with a parity error in it passes as valid.
///
/// A token has no checksum, and the checksum of other frames misses some damage that the parity bits show. The guard
/// keeps every character, so that the monitor can still show it, except the last of a frame that would be valid.
class ParityGuard {
public:
    /// Takes the next character, and returns the one to pass on. Some adapters flag a whole USB packet for one error.
    std::uint8_t pass(std::uint8_t character, bool isFlagged);

private:
    bool completesFlaggedFrame() const;

    Bytes recent_;
    std::size_t flaggedEnd_ = 0; ///< The index in `recent_` after the last flagged character, or 0.
};

} // namespace bw::fdl
