#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/fdl/parity_guard.h"
#include "protocol/sim/bus.h"

#include <deque>

namespace bw::sim {

/// How a simulated adapter behaves. The default is an ideal one.
struct AdapterHabits {
    /// It hands over what it has received at this interval, or when a USB packet is full.
    std::chrono::milliseconds batch{};
    bool echoes = false;
    double lossRate = 0; ///< the chance of a received character to be lost
    /// The chance of a received character to have a wrong bit. The adapter then flags its whole packet.
    double parityErrorRate = 0;
    Bytes strays{}; ///< what it receives when its driver switches off
};

/// A USB adapter and its driver, between the cable and the station on the PC.
class Adapter final : public Station {
public:
    /// It attaches itself to the bus, in place of `computer`.
    Adapter(Bus& bus, Station& computer, BaudRate rate, AdapterHabits habits, std::uint32_t seed = 1);
    ~Adapter() override { bus_.detach(*this); }

    AdapterHabits& habits() { return habits_; }
    /// Keeps the PC from running until `time`. What arrives meanwhile waits in the driver, as far as there is room.
    void stallUntil(BitTime time) { stalledUntil_ = time; }

    void receive(ByteView bytes, BitTime now) override;
    Bytes poll(BitTime now) override;
    BitTime deadline() const override;

private:
    struct Outgoing {
        BitTime start;
        Bytes telegram;
    };

    void take(ByteView bytes, BitTime now);
    void closePacket();
    void runComputer(BitTime now);
    bool happens(double chance);
    BitTime batch() const { return toBitTime(habits_.batch, rate_); }

    Bus& bus_;
    Station& computer_;
    BaudRate rate_;
    AdapterHabits habits_;
    std::mt19937 random_;

    Bytes packet_;
    bool isPacketFlagged_ = false;
    BitTime packetDue_ = kNever;
    fdl::ParityGuard guard_;
    Bytes inDriver_;
    BitTime stalledUntil_;

    std::deque<Outgoing> outgoing_;
    BitTime sendingUntil_;
    Bytes heardOfOwn_; ///< the echo and the strays, which are complete at `sendingUntil_`
};

} // namespace bw::sim
