#pragma once

#include "core/diagnosis/fault.h"

#include <map>

namespace bw::core {

/// Gathers breaches of a limit that follow each other closely, until there are enough to be believed.
class Breaches {
public:
    /// One or two may be errors of measurement.
    static constexpr int kFewest = 3;

    /// Returns when they began, once there are `fewest`.
    std::optional<Moment> note(const FaultSubject& subject, Moment moment, int fewest = kFewest) {
        Series& series = series_.try_emplace(subject, Series{moment}).first->second;
        series.last = moment.time;
        series.count = std::min(series.count + 1, fewest);
        return series.count == fewest ? std::optional(series.since) : std::nullopt;
    }

    /// Returns those that have stopped, each with the time of its last breach, and forgets them.
    std::vector<std::pair<FaultSubject, Time>> takeEnded(Time now) {
        std::vector<std::pair<FaultSubject, Time>> over;
        for (const auto& [subject, series] : series_) {
            if (now - series.last > kLongestPause) {
                over.emplace_back(subject, series.last);
            }
        }
        for (const auto& entry : over) {
            series_.erase(entry.first);
        }
        return over;
    }

private:
    static constexpr std::chrono::seconds kLongestPause{10};

    struct Series {
        Moment since{};
        Time last{};
        int count = 0;
    };

    std::map<FaultSubject, Series> series_;
};

} // namespace bw::core
