#include "protocol/dp/poll_list.h"

#include <algorithm>

namespace bw::dp {

void PollList::beginCycle() {
    answeredBefore_.clear();
    answeredSince_.clear();
    hasMetSilence_ = false;
    waiting_.clear();
    silencesInARow_ = returnsAllowed_ = 0;
    for (const auto& entry : slaves_) {
        waiting_.push_back(entry.first);
    }
    if (spares_) {
        std::ranges::sort(waiting_, {}, [this](Address address) {
            const Slave& slave = slaves_.at(address);
            return std::tuple(slave.silences, slave.isMissing() && address <= lastMissing_, address);
        });
    }
}

std::optional<PollList::Turn> PollList::next(BitTime now) {
    const auto takeFirst = [](std::deque<Address>& list) {
        const Address first = list.front();
        list.pop_front();
        return first;
    };
    isReturning_ = false;
    if (waiting_.empty()) {
        return std::nullopt;
    }
    const bool isHasty = silencesInARow_ > 1;
    // Those that have answered since the first silence are certainly on our side of a cut.
    for (std::deque<Address>* answered : {&answeredSince_, &answeredBefore_}) {
        if (returnsAllowed_ > 0 && isDueAgain(*answered, now)) {
            --returnsAllowed_;
            isReturning_ = true;
            return Turn{takeFirst(*answered), isHasty};
        }
    }
    return Turn{takeFirst(waiting_), isHasty};
}

bool PollList::isDueAgain(const std::deque<Address>& answered, BitTime now) const {
    const Slave* earliest = answered.empty() ? nullptr : &slaves_.at(answered.front());
    return earliest && earliest->watchdog > 0_bits && now - earliest->lastAnswered > earliest->watchdog / 3;
}

void PollList::noteAnswer(Address slave, BitTime sent) {
    Slave& entry = slaves_.at(slave);
    entry.lastAnswered = sent;
    entry.silences = 0;
    // Coming back to a slave says nothing about the part of the cable that the cycle has reached.
    silencesInARow_ = isReturning_ ? silencesInARow_ : 0;
    (hasMetSilence_ ? answeredSince_ : answeredBefore_).push_back(slave);
}

void PollList::noteSilence(Address slave) {
    // Slaves that the cycle has not yet reached may be running too, so coming back must not take all the time.
    constexpr int kReturnsPerSilence = 8;
    if (!spares_) {
        return;
    }
    Slave& entry = slaves_.at(slave);
    if (entry.isMissing()) {
        lastMissing_ = slave;
        if (!answeredBefore_.empty() || !answeredSince_.empty()) {
            waiting_.clear(); // only missing slaves are left, and one try a cycle is all that they get
        }
        return;
    }
    hasMetSilence_ = true;
    ++entry.silences;
    ++silencesInARow_;
    returnsAllowed_ = kReturnsPerSilence;
}

BitTime PollList::neglectOf(Address slave, BitTime now) const {
    const Slave& entry = slaves_.at(slave);
    const BitTime age = now - entry.lastAnswered;
    return entry.watchdog > 0_bits && age > entry.watchdog - entry.watchdog / 4 ? age : 0_bits;
}

bool PollList::outlastsAWatchdog(BitTime pause) const {
    return spares_ && std::ranges::any_of(slaves_, [&](const auto& entry) {
               return entry.second.watchdog > 0_bits && pause >= entry.second.watchdog;
           });
}

} // namespace bw::dp
