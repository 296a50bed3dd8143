#include "protocol/sim/bus.h"

#include <algorithm>
#include <cmath>

namespace bw::sim {
namespace {

/// Our characters have no parity bit, so a damaged one takes a value that is no delimiter, length or address.
constexpr std::uint8_t damage(std::uint8_t byte) {
    return byte == 0xFE ? 0xFD : 0xFE;
}

} // namespace

void Bus::attach(Station& station) {
    taps_.push_back({&station});
}

void Bus::detach(const Station& station) {
    std::erase_if(taps_, [&](const Tap& tap) { return tap.station == &station; });
}

void Bus::setPlugged(const Station& station, bool plugged) {
    Tap& tap = tapOf(station);
    tap.pluggedSince = tap.plugged ? tap.pluggedSince : now_;
    tap.plugged = plugged;
}

bool Bus::hasBeenReachable(const Station& station, BitTime time) const {
    const auto tap = std::ranges::find(taps_, &station, &Tap::station);
    return tap != taps_.end() && tap->plugged && noise_ == 0 && std::max(tap->pluggedSince, quietSince_) <= time;
}

void Bus::setNoise(double rate) {
    quietSince_ = noise_ > 0 ? now_ : quietSince_;
    noise_ = rate;
}

Bus::Tap& Bus::tapOf(const Station& station) {
    return *std::ranges::find(taps_, &station, &Tap::station);
}

std::size_t Bus::nextPieceEnd() const {
    return std::min(wire_.size(), delivered_ + (delivered_ == 0 || damaged_ ? 1 : pieceSize_));
}

BitTime Bus::nextEvent() const {
    BitTime next = isIdle() ? kNever : wireStart_ + wireTime(nextPieceEnd());
    for (const Tap& tap : taps_) {
        next = std::min(next, tap.station->deadline());
    }
    return std::max(next, now_);
}

bool Bus::step(BitTime limit) {
    const BitTime next = nextEvent();
    if (next > limit || next >= kNever) {
        now_ = limit >= kNever ? now_ : std::max(now_, limit);
        return false;
    }
    now_ = next;
    // Characters that have arrived by now are delivered before any station's timeout is handled.
    while (!isIdle() && wireStart_ + wireTime(nextPieceEnd()) <= now_) {
        deliver();
    }
    for (Tap& tap : taps_) {
        if (tap.station->deadline() <= now_) {
            transmit(tap, tap.station->poll(now_));
        }
    }
    return true;
}

void Bus::runUntil(BitTime time) {
    while (step(time)) {
    }
}

void Bus::deliver() {
    // A collision cuts the pieces short, and what had passed before it comes as one.
    const auto passed = static_cast<std::size_t>((now_ - wireStart_).bits / kCharacter.bits);
    const std::size_t end = std::max(nextPieceEnd(), std::min(passed, wire_.size()));
    const auto piece = ByteView(wire_).subspan(delivered_, end - delivered_);
    for (const Tap& tap : taps_) {
        if (tap.plugged && tap.sendingUntil < wireStart_ + wireTime(end)) {
            tap.station->receive(piece, now_);
        }
    }
    delivered_ = end;
    if (delivered_ == wire_.size()) {
        wire_.clear();
    }
}

void Bus::transmit(Tap& sender, Bytes telegram) {
    if (telegram.empty() || !sender.plugged) {
        return;
    }
    for (const auto& observer : observers_) {
        observer({now_, telegram, !isIdle(), sender.station});
    }
    sender.sendingUntil = now_ + wireTime(telegram.size());
    if (isIdle()) {
        wireStart_ = now_;
        delivered_ = 0;
        damaged_ = false;
        addNoise(telegram);
        wire_ = std::move(telegram);
        return;
    }
    const auto first = static_cast<std::size_t>((now_ - wireStart_).bits / kCharacter.bits);
    wire_.resize(std::max(wire_.size(), first + telegram.size()));
    std::ranges::for_each(std::span(wire_).subspan(first, telegram.size()), [](auto& byte) { byte = damage(byte); });
    damaged_ = true;
}

void Bus::addNoise(Bytes& telegram) {
    // The standard library's distributions differ between vendors; its generator does not.
    const double intact = std::pow(1 - noise_, telegram.size());
    if (noise_ > 0 && static_cast<double>(random_()) / std::mt19937::max() >= intact) {
        // One character only: two could cancel out in the checksum, where real parity bits would catch them.
        auto& byte = telegram[random_() % telegram.size()];
        byte = damage(byte);
        damaged_ = true;
    }
}

} // namespace bw::sim
