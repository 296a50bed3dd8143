#pragma once

#include "protocol/fdl/frame.h"

#include <expected>

namespace bw::fdl {

/// A frame, or a run of garbage with the first thing found wrong in it.
struct Piece {
    ByteView raw;
    std::expected<Frame, Defect> frame;
    bool stale = false; ///< found only after waiting in vain for the end of another frame: too late to answer

    /// Nothing but 00 and FF, as a line without bias gives when a driver switches on or off.
    bool isGlitch() const;
};

/// Cuts a stream of characters into frames, and finds its way back after garbage.
///
/// It frames by length, because an adapter delivers a frame in pieces and several frames at once.
class Framer {
public:
    /// `patience` is the longest gap that may lie between two pieces of one frame.
    explicit Framer(BitTime patience) : patience_(patience) {}

    /// Ends the life of the pieces returned so far.
    void push(ByteView bytes, BitTime now);

    /// Call it until it returns nothing, after every `push` and `giveUp`.
    std::optional<Piece> next();

    bool midFrame() const { return position_ < buffer_.size(); }

    /// When to `giveUp` on a frame that has begun.
    BitTime deadline() const { return midFrame() ? lastEnd_ + wireTime(missing_) + patience_ : kNever; }

    /// Nothing more will come for the characters held now.
    void giveUp() { pauseAt_ = closedAt_ = buffer_.size(); }

private:
    std::variant<Incomplete, Invalid, Decoded> decodeHere();

    BitTime patience_;
    BitTime lastEnd_;
    Bytes buffer_;
    std::size_t position_ = 0;
    std::size_t missing_ = 0;
    std::size_t closedAt_ = 0;           ///< no frame continues across this index
    std::optional<std::size_t> pauseAt_; ///< the line was idle before this index
    bool inStep_ = true;                 ///< `position_` is known to be where a frame may start
};

} // namespace bw::fdl
