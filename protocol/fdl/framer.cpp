#include "protocol/fdl/framer.h"

#include <algorithm>

namespace bw::fdl {
namespace {

bool isGlitchByte(std::uint8_t byte) {
    return byte == 0x00 || byte == 0xFF;
}

} // namespace

bool Piece::isGlitch() const {
    return std::ranges::all_of(raw, isGlitchByte);
}

void Framer::push(ByteView bytes, BitTime now) {
    buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(position_));
    closedAt_ -= std::min(closedAt_, position_);
    pauseAt_ = pauseAt_ >= position_ ? std::optional(*pauseAt_ - position_) : std::nullopt;
    position_ = 0;

    const BitTime gap = now - wireTime(bytes.size()) - lastEnd_;
    if (gap >= longestPause_) {
        giveUp();
    } else if (gap >= kSyncTime) {
        pauseAt_ = buffer_.size();
    }
    append(buffer_, bytes);
    lastEnd_ = now;
}

std::variant<Incomplete, Invalid, Decoded> Framer::decodeHere() {
    inStep_ = inStep_ || pauseAt_ == position_;
    const bool closed = position_ < closedAt_;
    auto outcome = decode(ByteView(buffer_).first(closed ? closedAt_ : buffer_.size()).subspan(position_));
    if (closed && std::holds_alternative<Incomplete>(outcome)) {
        return Invalid{Defect::Truncated, 1};
    }
    const auto* decoded = std::get_if<Decoded>(&outcome);
    if (decoded && !inStep_ && (decoded->frame.isToken() || decoded->frame.isShortAck())) {
        return Invalid{Defect::Unchecked, 1};
    }
    return outcome;
}

std::optional<Piece> Framer::next() {
    const std::size_t start = position_;
    const auto taken = [&] { return ByteView(buffer_).subspan(start, position_ - start); };
    std::optional<Defect> defect;
    while (midFrame()) {
        const auto outcome = decodeHere();
        if (const auto* invalid = std::get_if<Invalid>(&outcome)) {
            defect = defect.value_or(invalid->defect);
            inStep_ = inStep_ && isGlitchByte(buffer_[position_]);
            position_ += invalid->length;
        } else if (const auto* incomplete = std::get_if<Incomplete>(&outcome)) {
            missing_ = incomplete->missing;
            break;
        } else if (defect) {
            break; // the garbage goes first; the next call finds this frame again
        } else {
            const auto& decoded = std::get<Decoded>(outcome);
            position_ += decoded.length;
            inStep_ = true;
            return Piece{taken(), decoded.frame, start < closedAt_};
        }
    }
    return defect ? std::optional(Piece{taken(), std::unexpected(*defect)}) : std::nullopt;
}

} // namespace bw::fdl
