#include "core/diagnosis/plant.h"

#include <algorithm>

namespace bw::core {

std::vector<int> addressesIn(const StationSet& stations) {
    std::vector<int> addresses;
    if (stations.none()) {
        return addresses;
    }
    for (int address = 0; address < kBroadcast.value(); ++address) {
        if (stations.test(address)) {
            addresses.push_back(address);
        }
    }
    return addresses;
}

const Station* Plant::slaveAt(int address) const {
    const Station* station = names ? names->at(address) : nullptr;
    return station && station->isDpSlave() ? station : nullptr;
}

std::vector<int> Plant::slavesOf(int master) const {
    StationSet slaves;
    for (int address = 0; address < kBroadcast.value(); ++address) {
        slaves[address] = at(address).master == master;
    }
    return addressesIn(slaves);
}

bool Plant::expects(int master, int station) const {
    return !isAskedInPassing(master, station) || watched.test(station);
}

Time Plant::cycle() const {
    refresh();
    return cycle_;
}

Time Plant::coarseness() const {
    refresh();
    return coarseness_;
}

void Plant::refresh() const {
    if (refreshed_ && traffic.now - *refreshed_ < std::min<Time>(cycle_ * 4, capture::Tick::kInterval)) {
        return;
    }
    refreshed_ = traffic.now;
    Time slowest{};
    Time rotation{};
    Time longestResponse{};
    for (const capture::StationRecord& station : traffic.stations) {
        slowest = std::max(slowest, station.usualCycle);
        rotation = std::max(rotation, station.counters.rotation.mean());
        longestResponse = std::max(longestResponse, station.counters.response.longest);
    }
    cycle_ = slowest > Time() ? slowest : rotation;
    // A slave answers at once, so what its answers seem to take is the adapter's doing.
    // The analyser forgets them whenever it guesses another rate.
    longestResponse_ = std::max(longestResponse_, longestResponse);
    coarseness_ =
        longestResponse_ > Time() ? std::min<Time>(longestResponse_, capture::kLongestBatch) : capture::kLongestBatch;
    if (traffic.isExact) {
        coarseness_ = {};
    }
}

void Plant::updateWatchdog(int address) {
    const Station* slave = slaveAt(address);
    std::optional<Time>& watchdog = watchdogs_.at(address);
    if (const auto prm = dp::decodeSetPrm(at(address).parameters.data)) {
        const bool isKnown = slave && (slave->gsd || slave->ident());
        watchdog = prm->watchdogTime(isKnown ? slave->hasWatchdogBaseBit() : dp::looksLikeDpv1(prm->userData));
    } else if (slave && slave->dp.watchdogMs) {
        watchdog = std::chrono::milliseconds(*slave->dp.watchdogMs);
    } else {
        watchdog.reset();
    }
}

Plant::Polling Plant::judge(int address, const capture::PollGap& gap) const {
    constexpr int kCyclesInUsualWatchdog = 3;
    constexpr std::chrono::milliseconds kShortestWatchdog{10};
    constexpr double kWatchdogAccuracy = 0.95; // It counts in steps, and from the request, while we time the answers.

    const std::optional<Time> watchdog = watchdogOf(address);
    const Time usual = at(address).usualCycle;
    if (watchdog == Time()) {
        return Polling::InTime;
    }
    if (!traffic.isTimed || gap.from.number == 0) {
        return Polling::Unknown;
    }
    // Where the watchdog is unknown, a slave is taken to bear what is not far from its usual cycle.
    const Time limit = watchdog.value_or(std::max<Time>(usual * kCyclesInUsualWatchdog, kShortestWatchdog));
    const bool isAsUsual = usual > Time() && usual * 2 < limit && gap.length <= usual + coarseness();
    if (isAsUsual || gap.length + coarseness() < limit * kWatchdogAccuracy) {
        return Polling::InTime;
    }
    return gap.spansHole ? Polling::Unknown : Polling::Overdue;
}

} // namespace bw::core
