#pragma once

#include "protocol/base/bytes.h"
#include "protocol/base/units.h"

#include <deque>
#include <utility>

namespace bw::adapter {

/// Takes our own telegrams out of what an adapter receives, for those that hear themselves. Only a whole, exact copy
/// is taken, so it is harmless on the others.
class EchoFilter {
public:
    /// `patience` is how long after a telegram's end its echo may arrive.
    explicit EchoFilter(BitTime patience) : patience_(patience) {}

    void noteSent(ByteView telegram, BitTime now);

    /// Returns what is certainly no echo. Call it without bytes, too: what it holds back is let go in time.
    Bytes filter(ByteView received, BitTime now);

    /// When held bytes will be let go.
    BitTime deadline() const { return held_.empty() ? kNever : sent_.front().expiry; }

    /// How long after its end on the wire the last telegram's echo was whole; empty if none has come since the last
    /// call.
    std::optional<BitTime> takeDelay() { return std::exchange(delay_, std::nullopt); }

private:
    struct Sent {
        Bytes telegram;
        BitTime expiry;
        int strays = 0;
    };

    void take(std::uint8_t byte, BitTime now, Bytes& passed);

    BitTime patience_;
    std::deque<Sent> sent_;
    std::optional<BitTime> delay_;
    Bytes held_; ///< matches the start of the oldest telegram
};

} // namespace bw::adapter
