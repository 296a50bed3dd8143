#pragma once

#include "protocol/base/bytes.h"
#include "protocol/base/units.h"

#include <deque>
#include <utility>

namespace bw::adapter {

/// Removes the echo of our own telegrams from what an adapter receives. Only a whole, exact copy is removed, so the
/// filter is harmless on adapters that do not echo.
class EchoFilter {
public:
    /// `patience` is how long after a telegram's end its echo may arrive.
    explicit EchoFilter(BitTime patience) : patience_(patience) {}

    void noteSent(ByteView telegram, BitTime now);

    /// Returns the bytes that are certainly not an echo. Call it also when nothing was received, so that bytes held
    /// back are released in time.
    Bytes filter(ByteView received, BitTime now);

    /// Returns when the bytes held back will be released.
    BitTime deadline() const { return held_.empty() ? kNever : sent_.front().expiry; }

    /// Returns the time from the end of our last telegram on the wire until its echo was complete. Empty if no echo has
    /// come since the last call.
    std::optional<BitTime> takeDelay() { return std::exchange(delay_, std::nullopt); }

private:
    struct Sent {
        Bytes telegram;
        BitTime expiry;
        int strays = 0;
    };

    /// Passes on what cannot be the start of an echo, and drops an echo that is whole.
    void sortHeld(BitTime now, Bytes& passed);
    void noteForeignByte();

    BitTime patience_;
    std::deque<Sent> sent_;
    std::optional<BitTime> delay_;
    Bytes held_; ///< Received bytes that match the start of a telegram in `sent_`.
    bool hasEchoed_ = false;
};

} // namespace bw::adapter
