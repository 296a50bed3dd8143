#include "protocol/fdl/parity_guard.h"

#include "protocol/fdl/frame.h"

namespace bw::fdl {

std::uint8_t ParityGuard::pass(std::uint8_t character, bool isFlagged) {
    constexpr std::uint8_t kEndsNoFrame = 0xFE;
    if (recent_.size() == 2 * kMaxFrameLength) {
        recent_.erase(recent_.begin(), recent_.begin() + kMaxFrameLength);
        flaggedEnd_ -= std::min<std::size_t>(flaggedEnd_, kMaxFrameLength);
    }
    recent_.push_back(character);
    if (isFlagged) {
        flaggedEnd_ = recent_.size();
    }
    if (completesFlaggedFrame()) {
        recent_.back() = kEndsNoFrame;
    }
    return recent_.back();
}

bool ParityGuard::completesFlaggedFrame() const {
    const std::size_t first = recent_.size() - std::min<std::size_t>(recent_.size(), kMaxFrameLength);
    for (std::size_t start = first; start < flaggedEnd_; ++start) {
        const auto outcome = decode(ByteView(recent_).subspan(start));
        if (const auto* decoded = std::get_if<Decoded>(&outcome);
            decoded && start + decoded->length == recent_.size()) {
            return true;
        }
    }
    return false;
}

} // namespace bw::fdl
