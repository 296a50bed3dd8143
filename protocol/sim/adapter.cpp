#include "protocol/sim/adapter.h"

#include <algorithm>
#include <utility>

namespace bw::sim {
namespace {

/// FTDI's 64 bytes, less two for its status.
constexpr std::size_t kPacketSize = 62;
/// The buffer of a Linux terminal.
constexpr std::size_t kDriverRoom = 4096;
constexpr std::chrono::microseconds kUsbMicroframe{125};

} // namespace

Adapter::Adapter(Bus& bus, Station& computer, BaudRate rate, AdapterHabits habits, std::uint32_t seed)
    : bus_(bus), computer_(computer), rate_(rate), habits_(std::move(habits)), random_(seed) {
    bus.attach(*this);
    if (batch() > 0_bits) {
        bus.limitPieceSize(std::clamp<std::size_t>(batch().bits / kCharacter.bits, 1, kPacketSize));
    }
}

bool Adapter::happens(double chance) {
    return chance > 0 && static_cast<double>(random_()) / std::mt19937::max() < chance;
}

void Adapter::receive(ByteView bytes, BitTime now) {
    take(std::exchange(heardOfOwn_, {}), now);
    take(bytes, now);
}

void Adapter::take(ByteView bytes, BitTime now) {
    for (const std::uint8_t character : bytes) {
        if (happens(habits_.lossRate)) {
            continue;
        }
        const bool isDamaged = happens(habits_.parityErrorRate);
        packet_.push_back(isDamaged ? character ^ (1U << random_() % 8) : character);
        isPacketFlagged_ = isPacketFlagged_ || isDamaged;
        packetDue_ = std::min(packetDue_, batch() > 0_bits ? batch() * (now.bits / batch().bits + 1) : now);
        if (packet_.size() == kPacketSize) {
            closePacket();
        }
    }
}

void Adapter::closePacket() {
    for (const std::uint8_t character : std::exchange(packet_, {})) {
        if (inDriver_.size() < kDriverRoom) {
            inDriver_.push_back(guard_.pass(character, isPacketFlagged_));
        }
    }
    isPacketFlagged_ = false;
    packetDue_ = kNever;
}

void Adapter::runComputer(BitTime now) {
    if (!inDriver_.empty()) {
        computer_.receive(std::exchange(inDriver_, {}), now);
    }
    if (Bytes telegram = computer_.poll(now); !telegram.empty()) {
        outgoing_.push_back(
            {now + (batch() > 0_bits ? toBitTime(kUsbMicroframe, rate_) : 0_bits), std::move(telegram)});
    }
}

Bytes Adapter::poll(BitTime now) {
    if (now >= sendingUntil_) {
        take(std::exchange(heardOfOwn_, {}), now);
    }
    if (now >= packetDue_) {
        closePacket();
    }
    if (now >= stalledUntil_) {
        runComputer(now);
    }
    if (outgoing_.empty() || now < std::max(outgoing_.front().start, sendingUntil_)) {
        return {};
    }
    Bytes telegram = std::move(outgoing_.front().telegram);
    outgoing_.pop_front();
    sendingUntil_ = now + wireTime(telegram.size());
    heardOfOwn_ = habits_.echoes ? telegram : Bytes();
    append(heardOfOwn_, habits_.strays);
    return telegram;
}

BitTime Adapter::deadline() const {
    return std::min({packetDue_, heardOfOwn_.empty() ? kNever : sendingUntil_,
                     std::max(stalledUntil_, inDriver_.empty() ? computer_.deadline() : 0_bits),
                     outgoing_.empty() ? kNever : std::max(outgoing_.front().start, sendingUntil_)});
}

} // namespace bw::sim
