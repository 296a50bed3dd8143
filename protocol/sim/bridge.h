#pragma once

#include "protocol/base/station.h"
#include "protocol/fdl/framer.h"

#include <deque>
#include <utility>

namespace bw::sim {

/// Stands on the simulated bus for whatever is at the other end of a pty or a socket.
///
/// The outside cannot keep bit times, so its telegrams are gathered whole and sent when the line has been idle.
class Bridge final : public Station {
public:
    /// Set the bus's piece size to this, so that the outside sees a long telegram arrive gradually.
    static constexpr std::size_t kPieceSize = 8;

    /// `longestPause` is how long the outside may take between two pieces of one telegram.
    explicit Bridge(BitTime longestPause) : framer_(longestPause) {}

    void fromOutside(ByteView bytes, BitTime now);
    Bytes takeForOutside() { return std::exchange(heard_, {}); }
    bool hasTelegrams() const { return !queue_.empty(); }

    void receive(ByteView bytes, BitTime now) override;
    Bytes poll(BitTime now) override;
    BitTime deadline() const override { return std::min(framer_.deadline(), nextStart()); }

private:
    void collect();
    BitTime nextStart() const;

    fdl::Framer framer_;
    std::deque<Bytes> queue_;
    Bytes heard_;
    BitTime busyUntil_;
};

} // namespace bw::sim
