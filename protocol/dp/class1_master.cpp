#include "protocol/dp/class1_master.h"

#include <algorithm>

namespace bw::dp {

using namespace std::chrono_literals;

Class1Master::Class1Master(fdl::Master& station, BusSet bus, const std::vector<SlaveSet>& slaves,
                           const Options& options)
    : station_(station), bus_(std::move(bus)), options_(options), task_(run()) {
    for (const SlaveSet& set : slaves) {
        loadSlave(set);
    }
}

bool Class1Master::setMode(Mode mode) {
    if (mode != towards(mode_, mode) || (mode == Mode::Operate && mode_ != mode && heldInClear_)) {
        return false;
    }
    goal_.reset();
    enter(mode);
    return true;
}

void Class1Master::requestMode(Mode mode) {
    while (mode_ != mode && setMode(towards(mode_, mode))) {
    }
    goal_ = mode_ == mode ? std::nullopt : std::optional(mode);
    patienceForGoal_ = 4;
}

void Class1Master::enter(Mode mode, bool byAutoClear) {
    const Mode before = std::exchange(mode_, mode);
    if (before == Mode::Stop && mode == Mode::Clear) {
        heldInClear_ = bus_.autoClear;
        transferring_.reset();
        nextControl_ = kNever; // The data control timer starts with the first cycle.
    } else if (before == Mode::Clear && mode == Mode::Stop) {
        mustRelease_ = true;
        heldInClear_ = false;
        transferred_.reset();
    }
    if (mode <= Mode::Stop && announced_ <= Mode::Stop && !mustRelease_) {
        announced_ = mode;
    }
    if (before != mode) {
        listener.mode(byAutoClear);
    }
}

bool Class1Master::loadBus(const BusSet& bus) {
    const fdl::Parameters& wanted = bus.layer2;
    if (bus.address != station_.address() || wanted.rate != station_.parameters().rate ||
        wanted.slotTime < std::max(options_.leastSlotTime, wanted.shortestSlotTime()) ||
        wanted.highestStation < bus.address || wanted.minTsdr < kCharacter || wanted.gapFactor < 1 ||
        bus.dataControlTime <= 0s || bus.pollTimeout <= 0s) {
        return false;
    }
    bus_ = bus;
    heldInClear_ = heldInClear_ && bus_.autoClear;
    station_.setParameters(wanted);
    return true;
}

void Class1Master::loadSlave(const SlaveSet& set) {
    removed_.erase(set.address);
    slaves_.try_emplace(set.address, set, options_.takeOver).first->second.load(set);
}

void Class1Master::removeSlave(Address address) {
    if (SlaveHandler* handler = slave(address)) {
        handler->setActive(false);
        removed_.insert(address);
    }
}

SlaveHandler* Class1Master::slave(Address address) {
    const auto found = slaves_.find(address);
    return found == slaves_.end() || removed_.contains(address) ? nullptr : &found->second;
}

SlaveList Class1Master::systemDiagnostic() const {
    SlaveList list;
    for (const auto& [address, handler] : slaves_) {
        list[address.value()] = handler.needsAttention();
    }
    return list;
}

Task<Outcome<>> Class1Master::control(Address slave, Command command, std::uint8_t groups) {
    const auto bits = static_cast<int>(command) & ~static_cast<int>(Command::Clear);
    const auto clear = mode_ == Mode::Operate ? Command::Operate : Command::Clear;
    return Client(station_).globalControl(slave, static_cast<Command>(bits | static_cast<int>(clear)), groups);
}

Task<> Class1Master::run() {
    while (true) {
        co_await awaitTurn();
        // Slaves are removed only here, where no handler is in the middle of a message cycle.
        std::erase_if(removed_, [this](Address address) {
            return slaves_.at(address).state() == SlaveHandler::State::Deactivated && slaves_.erase(address) > 0;
        });
        if (mustRelease_) {
            co_await releaseSlaves();
        } else if (mode_ >= Mode::Clear && station_.delayNextRequestUntil(nextCycle_)) {
            co_await runCycle();
            continue;
        } else if (mode_ == Mode::Clear && announced_ == Mode::Operate) {
            co_await announceMode(); // outputs do not wait for the next cycle to go off
        }
        keepTokenUntil_.reset();
    }
}

Task<> Class1Master::awaitTurn() {
    const bool isKeeping = keepTokenUntil_ && station_.holdsToken() && station_.ring().alone();
    if (isKeeping && station_.now() < keepTokenUntil_ && !station_.hasRequests()) {
        co_return;
    }
    // After the token was kept this long, the next one brings no hold time. The one after it has time for the GAP and
    // for other requests.
    for (int tokens = isKeeping && station_.now() >= keepTokenUntil_ ? 3 : 1; tokens > 0;) {
        const bool arrived = co_await station_.nextToken();
        if (arrived) {
            --tokens;
        } else {
            co_await station_.sleep(bitsOf(10ms));
        }
    }
    keepTokenUntil_ = options_.keepToken > 0_bits ? std::optional(station_.now() + options_.keepToken) : std::nullopt;
}

Task<> Class1Master::runCycle() {
    const BitTime start = station_.nextStart();
    nextCycle_ = start + bitsOf(bus_.minSlaveInterval);
    const bool controlIsDue = start >= nextControl_;
    if (controlIsDue) {
        if (start - nextControl_ >= bitsOf(bus_.dataControlTime) / 2) {
            transferring_.reset(); // We were away for a whole period, so no slave has exchanged data in it.
        }
        superviseTransfer();
    }
    if (controlIsDue || nextControl_ == kNever) {
        nextControl_ = start + bitsOf(bus_.dataControlTime) / 2;
    }
    bool sentAny = false;
    bool missedAny = false;
    if (controlIsDue || announced_ != mode_) {
        co_await announceMode();
    }
    for (auto& [address, handler] : slaves_) {
        if (announced_ != mode_) {
            co_await announceMode();
        }
        const int revision = handler.revision();
        const std::int64_t exchanges = handler.exchanges();
        const bool isLetGo = handler.isExchanging() && !handler.set().active;
        const auto stepped = co_await handler.step(Client(station_), mode_ != Mode::Operate);
        if (isLetGo && !stepped) {
            listener.unreleased(stepped.error());
        }
        sentAny = sentAny || handler.state() != SlaveHandler::State::Deactivated;
        missedAny = missedAny || (handler.set().active && handler.exchanges() == exchanges);
        transferring_[address.value()] = transferring_[address.value()] || handler.exchanges() > exchanges;
        tellIfChanged(handler, revision);
        if (mustRelease_ || (!stepped && stepped.error().status == Status::DS)) {
            keepTokenUntil_.reset();
            co_return;
        }
    }
    if (missedAny && mode_ == Mode::Clear) {
        // Clear is repeated more often than DIN 19245-3 requires. A slave that missed the broadcast and is sent no
        // zeros would keep its outputs until the next one, because our other requests keep restarting its watchdog.
        co_await announceMode();
    }
    // With nothing to send, keeping the token would loop without time passing.
    keepTokenUntil_ = sentAny ? keepTokenUntil_ : std::nullopt;
    listener.cycle(start);
}

Task<> Class1Master::announceMode() {
    const Mode told = std::max(mode_, Mode::Clear);
    co_await control(kBroadcast, Command::Operate, 0);
    announced_ = told;
}

void Class1Master::superviseTransfer() {
    transferred_ = std::exchange(transferring_, {});
    heldInClear_ = bus_.autoClear && std::ranges::any_of(slaves_, [this](const auto& entry) {
                       return entry.second.set().active && !transferred_[entry.first.value()];
                   });
    if (heldInClear_ && mode_ == Mode::Operate) {
        enter(Mode::Clear, true);
    } else if (goal_ && !setMode(*goal_) && --patienceForGoal_ == 0) {
        goal_.reset();
    }
}

Task<> Class1Master::releaseSlaves() {
    announced_ = Mode::Clear;
    // One telegram reaches all slaves long before the last of them is unlocked.
    co_await control(kBroadcast, Command::Clear, 0);
    for (auto& [address, handler] : slaves_) {
        const int revision = handler.revision();
        const bool wasExchanging = handler.isExchanging();
        const auto released = co_await handler.release(Client(station_));
        if (!released && wasExchanging) {
            listener.unreleased(released.error());
        }
        tellIfChanged(handler, revision);
    }
    mustRelease_ = false;
    announced_ = std::min(mode_, Mode::Stop);
}

void Class1Master::tellIfChanged(const SlaveHandler& slave, int revision) const {
    if (slave.revision() != revision) {
        listener.slave(slave);
    }
}

} // namespace bw::dp
