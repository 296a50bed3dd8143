#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/capture/telegram.h"
#include "protocol/fdl/framer.h"

namespace bw::capture {

/// Cuts what an adapter delivers into packets. No byte is lost: bytes that form no frame come as a packet of garbage.
class Cutter {
public:
    /// `longestPause` is the longest gap between two pieces of one frame. `origin` is the time of bit time zero.
    Cutter(BaudRate rate, BitTime longestPause, Time origin, PacketSink sink);

    /// The last of the bytes ended at `now`. Those before it are taken to have come without a pause.
    void push(ByteView bytes, BitTime now);
    /// Gives up on a frame whose rest would have come by `now`.
    void wait(BitTime now);

private:
    void noteSilenceUntil(BitTime time);
    void drain();
    void deliver(BitTime start, ByteView bytes);
    void deliverGarbage();

    BaudRate rate_;
    BitTime longestPause_;
    Time origin_;
    PacketSink sink_;
    fdl::Framer framer_;
    std::size_t held_ = 0; ///< How many bytes the framer holds.
    BitTime lastEnd_;
    BitTime deliveredUntil_;
    Bytes garbage_;
    BitTime garbageStart_;
};

/// Cuts bytes into frames and garbage when no more will follow, as with a packet of a file or a burst of a log.
void split(const Packet& packet, const PacketSink& sink);

} // namespace bw::capture
