#pragma once

#include "protocol/base/station.h"

#include <functional>
#include <random>

namespace bw::sim {

/// What a station put on the cable.
struct Transmission {
    BitTime start;
    ByteView bytes;
    bool collided = false; ///< it began while another was under way
    const Station* sender = nullptr;
};

/// A cable in virtual time. The same stations, calls and seed always give the same traffic.
class Bus {
public:
    explicit Bus(std::uint32_t seed = 1) : random_(seed) {}

    /// The station must outlive the bus, or be detached first.
    void attach(Station& station);
    void detach(const Station& station);
    /// An unplugged station runs on, but neither hears nor is heard.
    void setPlugged(const Station& station, bool plugged);
    /// Whether the station has been plugged into a cable without noise ever since `time`.
    bool hasBeenReachable(const Station& station, BitTime time) const;

    /// Sets the probability, from 0 to 1, that a character is damaged.
    void setNoise(double rate);
    /// A telegram reaches its listeners as its first character and then in pieces of at most this size.
    void limitPieceSize(std::size_t characters) { pieceSize_ = std::min(pieceSize_, characters); }
    void observe(std::function<void(const Transmission&)> observer) { observers_.push_back(std::move(observer)); }

    BitTime now() const { return now_; }
    BitTime nextEvent() const;
    bool isIdle() const { return wire_.empty(); }

    /// Runs the next event, unless it lies after `limit`: then only the time advances, and it returns false.
    bool step(BitTime limit = kNever);
    /// Polls a station although it is not due.
    void poll(const Station& station) { transmit(tapOf(station), tapOf(station).station->poll(now_)); }
    void runUntil(BitTime time);
    void runFor(BitTime duration) { runUntil(now_ + duration); }

private:
    struct Tap {
        Station* station;
        bool plugged = true;
        BitTime pluggedSince{};
        BitTime sendingUntil{-1}; ///< RS-485 is half duplex: a sender is deaf
    };

    Tap& tapOf(const Station& station);
    std::size_t nextPieceEnd() const;
    void deliver();
    void transmit(Tap& sender, Bytes telegram);
    void addNoise(Bytes& telegram);

    std::vector<Tap> taps_;
    std::vector<std::function<void(const Transmission&)>> observers_;
    BitTime now_;

    Bytes wire_; ///< the characters now on their way
    BitTime wireStart_;
    std::size_t delivered_ = 0;
    bool damaged_ = false;

    std::size_t pieceSize_ = 255;
    double noise_ = 0;
    BitTime quietSince_;
    std::mt19937 random_;
};

} // namespace bw::sim
