#pragma once

#include "protocol/capture/events.h"

#include <deque>

namespace bw::core {

/// Cuts events that have no duration, such as damaged telegrams, into bursts. A burst ends when its events stop, or
/// when they suddenly come far more often: then something else has begun.
class Bursts {
public:
    /// Returns whether the event begins a new burst in the middle of one.
    bool note(capture::Moment moment) {
        recent_.push_back(moment);
        if (recent_.size() > kStep) {
            recent_.pop_front();
        }
        if (count_++ == 0) {
            first_ = moment;
        }
        // It is counted in telegrams, as an adapter gives many of them the same time.
        const std::int64_t lately = moment.number - recent_.front().number;
        const bool isStep = count_ > kStep + 2 && lately * (count_ - kStep) < recent_.front().number - first_.number;
        if (isStep) {
            first_ = moment;
            count_ = 1;
        }
        return isStep;
    }

    /// Returns true once, when the burst has turned out to be over.
    bool endsBy(capture::Time now, capture::Time cycle) {
        if (count_ == 0) {
            return false;
        }
        const capture::Time interval = count_ < kStep ? kLongestQuiet : (last() - first_.time) / count_;
        if (now - last() < std::max(std::clamp(interval * kQuietIntervals, kShortestQuiet, kLongestQuiet), cycle * 4)) {
            return false;
        }
        count_ = 0;
        return true;
    }

    capture::Time last() const { return recent_.back().time; }

private:
    /// So many events in the time that one took before are a step.
    static constexpr int kStep = 8;
    static constexpr int kQuietIntervals = 20;
    static constexpr capture::Time kShortestQuiet = std::chrono::seconds(1);
    static constexpr capture::Time kLongestQuiet = std::chrono::seconds(10);

    std::deque<capture::Moment> recent_;
    capture::Moment first_{};
    std::int64_t count_ = 0;
};

} // namespace bw::core
