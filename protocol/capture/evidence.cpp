#include "protocol/capture/evidence.h"

#include <algorithm>

namespace bw::capture {

void Evidence::add(Moment moment) {
    first = count++ == 0 ? moment.time : first;
    last = std::max(moment.time, first);
    telegrams.resize(std::min(telegrams.size(), kMostKept - 1));
    telegrams.push_back(moment.number);
}

void Evidence::begin(Moment moment) {
    if (!std::exchange(isOpen, true)) {
        add(moment);
    }
}

void Evidence::merge(const Evidence& other) {
    if (!other) {
        return;
    }
    first = count == 0 ? other.first : std::min(first, other.first);
    last = std::max(last, other.last);
    count += other.count;
    isOpen = isOpen || other.isOpen;
    affected |= other.affected;
    telegrams.insert(telegrams.end(), other.telegrams.begin(), other.telegrams.end());
    std::ranges::sort(telegrams);
    telegrams.erase(std::ranges::unique(telegrams).begin(), telegrams.end());
    if (telegrams.size() > kMostKept) {
        telegrams.erase(telegrams.begin() + kMostKept - 1, telegrams.end() - 1);
    }
}

void DurationStats::add(const DurationStats& other) {
    if (other.count > 0) {
        shortest = count == 0 ? other.shortest : std::min(shortest, other.shortest);
        longest = std::max(longest, other.longest);
        sum += other.sum;
        count += other.count;
    }
}

void Gaps::rank(const Sample& sample) {
    const auto enter = [&](Extremes& extremes, auto isBeyond) {
        if (isBeyond(sample.gap, extremes.back().gap)) {
            extremes.back() = sample;
            std::ranges::sort(extremes, isBeyond, &Sample::gap);
        }
    };
    enter(longestThree, std::greater());
    enter(shortestThree, std::less());
}

} // namespace bw::capture
