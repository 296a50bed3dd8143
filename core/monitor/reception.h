#pragma once

#include "core/session/link.h"
#include "protocol/capture/cutter.h"

namespace bw::core {

/// Turns what a link hears into packets with the time of day, and notices when this computer stands still.
class Reception {
public:
    struct Listener {
        capture::PacketSink packet;
        std::function<void(capture::Time until)> silence;
        std::function<void(capture::Time from, capture::Time until)> stall;
    };

    Reception(Link& link, Listener listener);
    Reception(const Reception&) = delete;
    Reception& operator=(const Reception&) = delete;
    ~Reception() = default;

    BaudRate rate() const { return rate_; }
    /// Whether the times are right to a bit, as on a simulated bus.
    bool isExact() const { return isExact_; }

    capture::Time stampOf(BitTime time) const { return origin_ + toDuration(time, rate_); }

    /// Takes one call of the link's tap.
    void hear(ByteView bytes, BitTime end);

private:
    void followClock(BitTime end);

    BaudRate rate_;
    bool isExact_;
    bool isReal_;
    Listener listener_;
    BitTime lastEnd_;
    std::chrono::system_clock::time_point lastCall_ = std::chrono::system_clock::now();
    capture::Time origin_;
    capture::Cutter cutter_;
};

} // namespace bw::core
