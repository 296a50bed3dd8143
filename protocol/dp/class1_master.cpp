#include "protocol/dp/class1_master.h"

#include <algorithm>

namespace bw::dp {

using namespace std::chrono_literals;

Class1Master::Class1Master(fdl::Master& station, BusSet bus, const std::vector<SlaveSet>& slaves,
                           const Options& options)
    : station_(station),
      bus_(std::move(bus)),
      options_(options),
      pollList_(options.watchdogOf != nullptr),
      task_(run()) {
    station_.takeLongestPause(); // what came before is not our absence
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
    const bool moves = bus.address != station_.address() || wanted.rate != station_.parameters().rate;
    fdl::ServiceCount& count = station_.counters().services["Set_Bus_Par"];
    if ((moves && (mode_ > Mode::Stop || !listener.moved)) || (moving_ && !moving_->done()) ||
        wanted.slotTime < std::max(options_.leastSlotTime, wanted.shortestSlotTime()) ||
        wanted.highestStation < bus.address || wanted.minTsdr < kCharacter || wanted.gapFactor < 1 ||
        bus.dataControlTime <= 0s || bus.pollTimeout <= 0s) {
        count.perform(false);
        return false;
    }
    count.perform();
    bus_ = bus;
    heldInClear_ = heldInClear_ && bus_.autoClear;
    if (moves) {
        moving_ = move();
    } else {
        station_.setParameters(wanted);
    }
    return true;
}

Task<> Class1Master::move() {
    co_await station_.sleep(bitsOf(bus_.pollTimeout)); // so that whoever has asked for it can fetch the answer
    station_.leave();
    while (station_.presence() != fdl::Master::Presence::Offline) {
        co_await station_.sleep(bitsOf(1ms));
    }
    station_.reset(bus_.address, bus_.layer2);
    listener.moved();
    station_.join();
}

Pending<std::optional<bool>> Class1Master::mark() {
    Pending<std::optional<bool>> marked;
    if (mode_ < Mode::Clear) {
        marked.resolver()(std::nullopt);
    } else {
        marks_.push_back(marked.resolver());
    }
    return marked;
}

void Class1Master::loadSlave(const SlaveSet& set) {
    station_.counters().services["Set_Slave_List"].perform();
    removed_.erase(set.address);
    slaves_.try_emplace(set.address, set, options_.takeOver).first->second.load(set);
    pollList_.add(set.address, options_.watchdogOf ? bitsOf(options_.watchdogOf(set)) : 0_bits);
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
            if (slaves_.at(address).state() != SlaveHandler::State::Deactivated) {
                return false;
            }
            pollList_.remove(address);
            slaves_.erase(address);
            return true;
        });
        if (mustRelease_) {
            co_await releaseSlaves();
        } else if (mode_ >= Mode::Clear && station_.delayNextRequestUntil(nextCycle_)) {
            const auto marks = std::exchange(marks_, {});
            const bool isWhole = co_await runCycle();
            for (const auto& resolve : marks) {
                resolve(isWhole ? std::optional(systemDiagnostic().any()) : std::nullopt);
            }
            continue;
        } else if (mode_ == Mode::Clear && announced_ == Mode::Operate) {
            co_await announceMode(); // outputs do not wait for the next cycle to go off
        }
        for (const auto& resolve : mode_ < Mode::Clear ? std::exchange(marks_, {}) : decltype(marks_)()) {
            resolve(std::nullopt);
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

Task<bool> Class1Master::runCycle() {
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
    pollList_.beginCycle();
    while (const auto turn = pollList_.next(station_.now())) {
        if (const BitTime pause = station_.takeLongestPause(); pollList_.outlastsAWatchdog(pause)) {
            noteAbsence(pause);
        }
        if (announced_ != mode_) {
            co_await announceMode();
        }
        SlaveHandler& handler = slaves_.at(turn->slave);
        const std::int64_t exchanges = handler.exchanges();
        const auto stepped = co_await serve(handler, turn->isHasty);
        sentAny = sentAny || handler.state() != SlaveHandler::State::Deactivated;
        missedAny = missedAny || (handler.set().active && handler.exchanges() == exchanges);
        transferring_[turn->slave.value()] = transferring_[turn->slave.value()] || handler.exchanges() > exchanges;
        if (mustRelease_ || (!stepped && stepped.error().status == Status::DS)) {
            keepTokenUntil_.reset();
            co_return false;
        }
    }
    if (missedAny && mode_ == Mode::Clear) {
        // Clear is repeated more often than DIN 19245-3 requires. A slave that missed the broadcast and is sent no
        // zeros would keep its outputs until the next one, because our other requests keep restarting its watchdog.
        co_await announceMode();
    }
    // With nothing to send, keeping the token would loop without time passing.
    keepTokenUntil_ = sentAny ? keepTokenUntil_ : std::nullopt;
    station_.counters().services["Data_Exchange_All"].perform(!missedAny);
    listener.cycle(start);
    co_return true;
}

Task<Outcome<>> Class1Master::serve(SlaveHandler& handler, bool isHasty) {
    const Address address = handler.set().address;
    const int revision = handler.revision();
    const bool isActive = handler.set().active;
    const bool wasExchanging = handler.isExchanging();
    const Client client(station_);
    const auto stepped = co_await handler.step(isHasty ? client.withoutRetries() : client, mode_ != Mode::Operate);
    if (!isActive) {
        if (!stepped && handler.mayHoldOutputs()) {
            listener.unreleased(stepped.error());
        }
    } else if (!stepped && stepped.error().status == Status::NA) {
        pollList_.noteSilence(address);
    } else if (stepped || stepped.error().status != Status::DS) {
        // A pause just short of the watchdog shows only in the slaves that have dropped out.
        if (const BitTime neglect = pollList_.neglectOf(address, station_.lastRequestStart());
            wasExchanging && !handler.isExchanging() && neglect > 0_bits) {
            noteAbsence(neglect);
        }
        pollList_.noteAnswer(address, station_.lastRequestStart());
    }
    tellIfChanged(handler, revision);
    co_return stepped;
}

void Class1Master::noteAbsence(BitTime duration) {
    goal_.reset();
    if (mode_ == Mode::Operate) {
        enter(Mode::Clear);
    }
    listener.away(duration);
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
        const auto released = co_await handler.release(Client(station_));
        if (!released && handler.mayHoldOutputs()) {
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
