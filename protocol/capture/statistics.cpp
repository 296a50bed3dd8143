#include "protocol/capture/statistics.h"

#include <algorithm>
#include <numeric>

namespace bw::capture {

void DurationStats::add(const DurationStats& other) {
    if (other.count > 0) {
        shortest = count == 0 ? other.shortest : std::min(shortest, other.shortest);
        longest = std::max(longest, other.longest);
        sum += other.sum;
        count += other.count;
    }
}

std::optional<std::uint16_t> StationRecord::ident() const {
    constexpr std::size_t kIdentOffset = 4;
    return diagnosis ? std::optional(wordAt(diagnosis.data, kIdentOffset)) : std::nullopt;
}

Timeline::Slice& Timeline::at(Time sinceStart) {
    if (sinceStart < endOfLast_) {
        return slices.back();
    }
    while (static_cast<std::size_t>(sinceStart / width) >= kMostSlices) {
        std::vector<Slice> wider((slices.size() + 1) / 2);
        for (std::size_t index = 0; index < slices.size(); ++index) {
            wider[index / 2].errors += slices[index].errors;
            wider[index / 2].cycle.add(slices[index].cycle);
        }
        slices = std::move(wider);
        width *= 2;
    }
    const auto index = static_cast<std::size_t>(sinceStart / width);
    slices.resize(std::max(slices.size(), index + 1));
    endOfLast_ = width * std::ssize(slices);
    return slices[index];
}

std::optional<BaudRate> Statistics::likelyRate() const {
    constexpr std::int64_t kFewestVotes = 5;
    const std::int64_t all = std::accumulate(rateVotes.begin(), rateVotes.end(), std::int64_t{0});
    if (rate || !isTimed) {
        return rate;
    }
    // Stamps that come in batches vote for too low a rate, at which the bytes would not even fit into the time.
    std::optional<BaudRate> lowestThatFits;
    for (std::size_t index = rateVotes.size(); index-- > 0;) {
        const BaudRate candidate = kBaudRates[index];
        const Time slack = kLongestBatch + toDuration(wireTime(fdl::kMaxFrameLength), candidate);
        const bool fits = toDuration(wireTime(bytes), candidate) <= duration() + slack;
        if (!lowestThatFits || (isDpRate(candidate) && fits)) {
            lowestThatFits = candidate;
        }
        if (rateVotes[index] >= std::max(all / 10, kFewestVotes)) {
            return lowestThatFits;
        }
    }
    return std::nullopt;
}

std::optional<double> Statistics::load() const {
    const auto at = likelyRate();
    if (!at || !isTimed || duration() <= Time()) {
        return std::nullopt;
    }
    const std::chrono::duration<double> busy = toDuration(wireTime(bytes), *at);
    return std::min(busy / duration(), 1.0);
}

std::vector<std::uint8_t> Statistics::tokenOrder() const {
    std::vector<std::uint8_t> order;
    for (auto next = tokenHolder; next && stations[*next].successor && std::ranges::count(order, *next) == 0;
         next = stations[*next].successor) {
        order.push_back(*next);
    }
    std::ranges::rotate(order, std::ranges::min_element(order));
    return order;
}

bool Statistics::hasExactTimes() const {
    constexpr std::int64_t kFewestSamples = 10;
    const auto at = likelyRate();
    if (!isTimed || !at) {
        return false;
    }
    int measured = 0;
    int steady = 0;
    DurationStats all;
    for (const StationRecord& station : stations) {
        all.add(station.counters.response);
        if (station.counters.response.count >= kFewestSamples) {
            ++measured;
            steady += station.counters.response.mean() - station.counters.response.shortest <= toDuration(2_bits, *at)
                          ? 1
                          : 0;
        }
    }
    if (isExact) {
        return all.count == 0 || all.longest > toDuration(2_bits, *at); // Else the times were made up from the lengths.
    }
    // A slave's chip answers after the same number of bits every time. No adapter's stamps are as steady as that.
    return hasFineStamps && steady * 2 > measured && all.shortest >= toDuration(8_bits, *at);
}

bool Statistics::isUnpolled(const StationRecord& slave) const {
    constexpr int kCyclesMissed = 10;
    constexpr std::chrono::seconds kShortestWait{1};
    const Time waited = now - std::max(slave.lastPolled, lastHole);
    return isTimed && slave.isExchanging && slave.usualCycle > Time() &&
           waited > std::max<Time>(slave.usualCycle * kCyclesMissed, kShortestWait);
}

void Statistics::restartCounting() {
    telegrams = bytes = glitches = illegals = 0;
    firstIllegals.clear();
    first.reset();
    conversations.clear();
    timeline = {};
    for (StationRecord& station : stations) {
        station.counters = {};
    }
}

} // namespace bw::capture
