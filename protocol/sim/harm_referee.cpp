#include "protocol/sim/harm_referee.h"

#include <fmt/core.h>

namespace bw::sim {
namespace {

bool skips(const fdl::Frame& token, Address master) {
    const auto stepsTo = [&](Address address) {
        return (address.value() - token.source.value() - 1 + Address::kCount) % Address::kCount;
    };
    return stepsTo(master) < stepsTo(token.destination);
}

} // namespace

HarmReferee::HarmReferee(Bus& bus, BaudRate rate)
    : bus_(bus), longestWithoutToken_(std::max(toBitTime(std::chrono::seconds(1), rate), 200'000_bits)) {
    bus.observe([this](const Transmission& transmission) { hear(transmission); });
}

void HarmReferee::judge(const Station& onCable, Address address) {
    defendant_ = &onCable;
    address_ = address;
    judgedSince_ = lastSent_ = bus_.now();
}

void HarmReferee::protect(const fdl::Master& plantMaster) {
    masters_[plantMaster.address()] = {&plantMaster};
}

void HarmReferee::protect(DpSlave& slave, const Station& onCable) {
    slaves_[&onCable] = {&slave};
    slave.onWatchdog = [this, &onCable](Address owner, BitTime watchdog) { judgeWatchdog(onCable, owner, watchdog); };
}

void HarmReferee::noteOrder() {
    for (auto& entry : slaves_) {
        entry.second.mayComeOn = true;
    }
}

void HarmReferee::blame(const std::string& harm) {
    constexpr std::size_t kMostKept = 10;
    if (violations_.size() < kMostKept) {
        violations_.push_back(fmt::format("bit {}: {}", bus_.now().bits, harm));
    }
}

bool HarmReferee::wantsToken(const fdl::Master& master, BitTime since) const {
    return master.presence() != fdl::Master::Presence::Offline && master.isInRingDesired() &&
           bus_.hasBeenReachable(master, since);
}

BitTime HarmReferee::keptFrom(const PlantMaster& master) const {
    const BitTime since = std::min(master.skippedSince.value_or(kNever), holdingSince_.value_or(kNever));
    const bool counts = master.lastTurn && since < kNever && wantsToken(*master.station, *master.lastTurn) &&
                        bus_.hasBeenReachable(*defendant_, *master.lastTurn);
    return counts ? bus_.now() - since : 0_bits;
}

void HarmReferee::hear(const Transmission& transmission) {
    if (transmission.sender == defendant_) {
        hearDefendant(transmission);
    } else if (const auto slave = slaves_.find(transmission.sender); slave != slaves_.end()) {
        hearSlave(slave->second);
    }
    for (auto& [address, master] : masters_) {
        if (master.station == transmission.sender && master.station->holdsToken()) {
            master.lastTurn = transmission.start;
            master.skippedSince.reset();
            holdingSince_.reset();
        }
    }
}

void HarmReferee::hearDefendant(const Transmission& transmission) {
    if (transmission.start - lastSent_ > pauseEnd_ - pauseStart_ || lastSent_ - pauseEnd_ > longestWithoutToken_) {
        pauseStart_ = lastSent_;
        pauseEnd_ = transmission.start;
    }
    const bool wasAbsent = transmission.start - std::exchange(lastSent_, transmission.start) > longestWithoutToken_ / 2;
    holdingSince_ = holdingSince_ && !wasAbsent ? holdingSince_ : transmission.start;

    const auto outcome = fdl::decode(transmission.bytes);
    const auto* decoded = std::get_if<fdl::Decoded>(&outcome);
    for (auto& [address, master] : masters_) {
        if (wasAbsent) {
            master.skippedSince.reset();
        }
        if (decoded && decoded->frame.isToken()) {
            const bool isSkipped = skips(decoded->frame, address);
            master.skippedSince =
                isSkipped ? std::optional(master.skippedSince.value_or(transmission.start)) : std::nullopt;
        }
        if (keptFrom(master) > longestWithoutToken_) {
            blame(fmt::format("the token is kept from master {}", address.value()));
            master.lastTurn.reset();
        }
    }

    // A slave that we have unlocked stays off until the user says otherwise.
    if (decoded && decoded->frame.isRequest() && decoded->frame.destinationSap == dp::sapOf(dp::Service::SetPrm)) {
        const auto prm = dp::decodeSetPrm(decoded->frame.data);
        for (auto& [onCable, slave] : slaves_) {
            if (prm && prm->unlock && slave.station->address() == decoded->frame.destination) {
                slave.mayComeOn = false;
            }
        }
    }
}

void HarmReferee::hearSlave(PlantSlave& slave) {
    const bool isOn = std::ranges::any_of(slave.station->outputs(), [](std::uint8_t byte) { return byte != 0; });
    if (!std::exchange(slave.isOn, isOn) && isOn && !slave.mayComeOn && slave.station->owner() == address_) {
        blame(fmt::format("the outputs of slave {} come on unasked", slave.station->address().value()));
    }
}

void HarmReferee::judgeWatchdog(const Station& onCable, Address owner, BitTime watchdog) {
    PlantSlave& slave = slaves_.at(&onCable);
    slave.isOn = false;
    const BitTime start = bus_.now() - watchdog;
    if (!defendant_ || start < judgedSince_ || !bus_.hasBeenReachable(onCable, start) ||
        !bus_.hasBeenReachable(*defendant_, start)) {
        return;
    }
    const BitTime longestPause =
        std::max(bus_.now() - std::max(lastSent_, start), pauseEnd_ - std::max(pauseStart_, start));
    if (longestPause > watchdog / 2) { // the defendant was away, or has left the bus to others
        slave.mayComeOn = slave.mayComeOn && owner != address_;
        return;
    }
    const auto master = masters_.find(owner);
    if (owner == address_ || (master != masters_.end() && keptFrom(master->second) > watchdog / 2)) {
        blame(fmt::format("the watchdog of slave {} runs out", slave.station->address().value()));
    }
}

} // namespace bw::sim
