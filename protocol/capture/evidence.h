#pragma once

#include "protocol/capture/telegram.h"

#include <array>
#include <bitset>
#include <utility>

/// The kinds of record in which the statistics keep what the traffic has shown.
namespace bw::capture {

using Stations = std::bitset<Address::kCount>;

/// A telegram, by its number and its time.
struct Moment {
    std::int64_t number = 0;
    Time time{};
};

/// How often and when something happened, and the numbers of the telegrams that show it: the first few, and the last.
struct Evidence {
    static constexpr std::size_t kMostKept = 8;

    std::int64_t count = 0;
    std::vector<std::int64_t> telegrams{};
    Time first{};
    Time last{};         ///< When it last happened, or ended.
    bool isOpen = false; ///< It has begun, and not yet ended.
    Stations affected{}; ///< The slaves that left data exchange because of it.

    /// Notes something that has no duration.
    void add(Moment moment);
    /// Does nothing while it is open.
    void begin(Moment moment);
    /// Does nothing unless it is open.
    void end(Time time) { last = std::exchange(isOpen, false) ? time : last; }
    void merge(const Evidence& other);
    bool endedBefore(Time time) const { return !isOpen && last < time; }
    explicit operator bool() const { return count > 0; }
};

struct DurationStats {
    std::int64_t count = 0;
    Time sum{};
    Time shortest{};
    Time longest{};

    void add(Time time) {
        shortest = count++ == 0 ? time : std::min(shortest, time);
        longest = std::max(longest, time);
        sum += time;
    }
    void add(const DurationStats& other);
    Time mean() const { return count == 0 ? Time() : sum / count; }
};

/// Gaps between two telegrams. A verdict goes by the third most extreme, as one or two may be errors of measurement.
struct Gaps : DurationStats {
    struct Sample {
        Time gap{};
        Moment at{};
    };
    using Extremes = std::array<Sample, 3>;

    Extremes longestThree{};
    Extremes shortestThree{{{Time::max()}, {Time::max()}, {Time::max()}}};

    void add(Time gap, Moment at) {
        DurationStats::add(gap);
        if (gap > longestThree.back().gap || gap < shortestThree.back().gap) {
            rank({gap, at});
        }
    }

private:
    void rank(const Sample& sample);
};

/// The data of the latest telegram of some kind.
struct Seen {
    std::int64_t number = 0;
    Bytes data{};

    void keep(const Telegram& telegram) {
        number = telegram.number;
        data.assign(telegram.data().begin(), telegram.data().end());
    }
    explicit operator bool() const { return number > 0; }
};

} // namespace bw::capture
