#pragma once

#include "protocol/fdl/frame.h"

#include <expected>

namespace bw::fdl {

/// A frame, or a run of garbage with the first thing found wrong in it.
struct Piece {
    ByteView raw;
    std::expected<Frame, Defect> frame;
    bool stale = false; ///< found only after waiting in vain for the end of another frame: too late to answer

    /// Whether the piece has only 00 and FF bytes, which an unbiased line produces when a driver switches on or off.
    bool isGlitch() const;
};

/// Cuts a stream of characters into frames, and resynchronises after garbage.
///
/// It frames by length, because an adapter delivers a frame in pieces and several frames at once.
class Framer {
public:
    /// `longestPause` is the longest gap that may lie between two pieces of one frame.
    explicit Framer(BitTime longestPause) : longestPause_(longestPause) {}

    /// Adds received characters. This invalidates all pieces returned so far.
    void push(ByteView bytes, BitTime now);

    /// Returns the next piece. After every `push` and `giveUp`, call it until it returns nothing.
    std::optional<Piece> next();

    bool midFrame() const { return position_ < buffer_.size(); }

    /// When to `giveUp` on a frame that has begun.
    BitTime deadline() const { return midFrame() ? lastEnd_ + wireTime(missing_) + longestPause_ : kNever; }

    /// Declares that no more characters will come for the unfinished frame.
    void giveUp() { pauseAt_ = closedAt_ = buffer_.size(); }

private:
    std::variant<Incomplete, Invalid, Decoded> decodeHere();

    BitTime longestPause_;
    BitTime lastEnd_;
    Bytes buffer_;
    std::size_t position_ = 0;
    std::size_t missing_ = 0;
    std::size_t closedAt_ = 0;           ///< no frame continues across this index
    std::optional<std::size_t> pauseAt_; ///< the line was idle before this index
    bool inStep_ = true;                 ///< `position_` is known to be where a frame may start
};

} // namespace bw::fdl
