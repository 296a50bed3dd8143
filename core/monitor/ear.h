#pragma once

#include "core/session/link.h"
#include "protocol/capture/cutter.h"

namespace bw::core {

/// Turns what a link hears into packets with the time of day, and notices when this computer stands still.
class Ear {
public:
    struct Listener {
        capture::PacketSink packet;
        std::function<void(capture::Time until)> silence;
        std::function<void(capture::Time from, capture::Time until)> stall;
    };

    /// One call of the link's tap, apart from its bytes.
    struct Stamp {
        BitTime end;
        capture::Time stall{};     ///< for how long this computer stood still just before
        capture::Time clockStep{}; ///< by how much more than the bus's clock the time of day has advanced
    };

    Ear(Link& link, Listener listener);
    Ear(const Ear&) = delete;
    Ear& operator=(const Ear&) = delete;
    ~Ear() = default;

    BaudRate rate() const { return rate_; }
    /// Whether the times are right to a bit, as on a simulated bus.
    bool isExact() const { return isExact_; }

    /// Is for the bus's thread, as soon as the tap calls. `hear` and `finish` may be for another.
    Stamp stamp(BitTime end);
    void hear(ByteView bytes, const Stamp& stamp);
    /// Delivers what is left, except a telegram that is cut off only because we stop listening.
    void finish();

private:
    BaudRate rate_;
    bool isExact_;
    bool isReal_;
    Listener listener_;
    BitTime lastEnd_;
    std::chrono::system_clock::time_point lastCall_ = std::chrono::system_clock::now();
    capture::Time origin_;
    capture::Cutter cutter_;
    bool isEnding_ = false;
};

} // namespace bw::core
