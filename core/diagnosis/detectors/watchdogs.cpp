#include "core/diagnosis/detector.h"

#include <algorithm>

namespace bw::core {
namespace {

/// Slaves that are polled nearly too seldom for their watchdog, or too seldom.
class WatchdogDetector final : public Detector {
public:
    explicit WatchdogDetector(const Context& context) : Detector(context) {
        subscribe(&WatchdogDetector::onPolled);
        subscribe(&WatchdogDetector::onLeft);
        subscribe(&WatchdogDetector::onStartUp);
        subscribe<capture::Silent>(
            [this](const capture::Silent& event) { setNear(event.station, false, event.since); });
    }

private:
    /// One gap is near from this share of the watchdog on, and the usual cycle from that.
    static constexpr double kNearGap = 0.8;
    static constexpr double kNearCycle = 0.5;
    /// The usual cycle is the mean of at least so many gaps, over so many times the error of a time stamp.
    static constexpr int kFewestGaps = 8;
    static constexpr int kTimesCoarseness = 20;

    struct Pace {
        Moment since{};
        Time sum{};
        Time longest{};
        int gaps = 0;
        bool isNear = false;
    };

    void onPolled(const capture::Polled& event) {
        const Time watchdog = plant().watchdogOf(event.station).value_or(Time());
        const Time gap = event.gap.length;
        Pace& pace = paces_[event.station];
        if (watchdog == Time() || event.gap.spansHole || !plant().traffic.isTimed) {
            return;
        }
        // A gap that the slave cannot have borne shows by its leaving, or else the stamps or our idea of it are wrong.
        if (gap > watchdog * kNearGap && gap - plant().coarseness() > watchdog) {
            return;
        }
        if (gap > watchdog * kNearGap && !pace.isNear && gap - plant().coarseness() > watchdog * kNearGap) {
            describe(add({WatchdogNear, {event.station}}, event.gap.from, event.gap.from.time + gap), gap);
        }

        if (pace.gaps++ == 0) {
            pace.since = event.gap.from;
        }
        pace.sum += gap;
        pace.longest = std::max(pace.longest, gap);
        if (pace.gaps < kFewestGaps) {
            return;
        }
        const Time mean = pace.sum / pace.gaps;
        const bool isNear = mean > watchdog * kNearCycle && mean <= watchdog;
        if (isNear && pace.sum < plant().coarseness() * kTimesCoarseness) {
            return;
        }
        setNear(event.station, isNear, pace.since);
        pace = {.isNear = isNear};
    }

    void setNear(int station, bool isNear, Moment since) {
        Pace& pace = paces_[station];
        if (isNear && !pace.isNear) {
            Fault& fault = open({WatchdogNear, {station}}, since);
            describe(fault, pace.longest);
            fault.details.usual = pace.sum / pace.gaps;
        } else if (!isNear && pace.isNear) {
            close({WatchdogNear, {station}}, since.time);
        }
        pace.isNear = isNear;
    }

    void onLeft(const capture::LeftExchange& event) {
        using enum capture::LeftExchange::Reason;
        if (event.reason == AskedForParameters || (event.reason == Refused && event.refusal == fdl::Status::RS)) {
            noteIfOverdue(event.station, event.longestGap, event.at.time);
        }
    }

    void onStartUp(const capture::StartUp& event) {
        if (event.outcome == capture::StartUp::Outcome::Lapsed && plant().watchdogOf(event.station)) {
            noteIfOverdue(event.station, event.longestGap, event.at.time);
        }
    }

    void noteIfOverdue(int station, const capture::PollGap& gap, Time now) {
        if (plant().judge(station, gap) == Plant::Polling::Overdue) {
            describe(add({WatchdogRanOut, {station}}, gap.from, now), gap.length);
        }
    }

    void describe(Fault& fault, Time gap) const {
        const int station = fault.stations.front();
        const auto& announced = plant().traffic.announced;
        fault.details.limit = plant().watchdogOf(station).value_or(Time());
        fault.details.measured = std::max(fault.details.measured, gap);
        fault.details.usual = at(station).usualCycle > Time() ? at(station).usualCycle : gap;
        // With a TTR below the time that the token takes, a master sends only one request each time it has it.
        const Time rotation = at(at(station).master.value_or(0)).counters.rotation.mean();
        const bool isStarved = announced && toDuration(announced->targetRotation, announced->rate) < rotation;
        fault.details.total = isStarved ? announced->targetRotation.bits : 0;
    }

    std::array<Pace, Address::kCount> paces_{};
};

} // namespace

std::unique_ptr<Detector> detectWatchdogs(const Detector::Context& context) {
    return std::make_unique<WatchdogDetector>(context);
}

} // namespace bw::core
