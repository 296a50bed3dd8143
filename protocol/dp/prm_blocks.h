#pragma once

#include "protocol/base/bytes.h"

namespace bw::dp {

/// One block of structured parameters (GSD specification 5.1, Prm_Block_Structure_supp).
struct PrmBlock {
    static constexpr std::size_t kHeader = 4; ///< length, type, slot and a zero
    /// As a length: the block runs to the end of the telegram.
    static constexpr std::uint8_t kJoker = 0xFF;

    enum Type : std::uint8_t { PrmCmd = 2, Links, Isochronous, Safety, Subscribers = 7, Time, User = 0x81 };

    std::size_t offset = 0;
    ByteView bytes{}; ///< with the header

    std::uint8_t type() const { return bytes[1]; }
    bool isJoker() const { return bytes[0] == kJoker; }
};

/// Cuts `data` into blocks, from the offset `first` on. Empty if their lengths do not add up.
std::optional<std::vector<PrmBlock>> blocksIn(ByteView data, std::size_t first);

} // namespace bw::dp
