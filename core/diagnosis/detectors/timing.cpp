#include "core/compile/bus_timing.h"
#include "core/diagnosis/breaches.h"
#include "core/diagnosis/detector.h"

#include <algorithm>

namespace bw::core {
namespace {

/// Stations that do not keep the bus times. That shows only with exact stamps.
class TimingDetector final : public Detector {
public:
    explicit TimingDetector(const Context& context) : Detector(context) {
        subscribe(&TimingDetector::onTiming);
        subscribe(&TimingDetector::onTick);
        subscribe<PlanChanged>([this](const PlanChanged& /*event*/) { limitsFor_.reset(); });
        subscribe<capture::ParametersAnnounced>(
            [this](const capture::ParametersAnnounced& /*event*/) { limitsFor_.reset(); });
        subscribe<capture::Turn>([this](const capture::Turn& turn) { noteMaster(turn.master); });
    }

private:
    static constexpr BitTime kTolerance{3};
    /// The first answers of a slave come before it is told min TSDR.
    static constexpr int kFewestEarlyAnswers = 8;
    void noteMaster(int master) {
        if (!masters_.test(master)) {
            masters_.set(master);
            limitsFor_.reset();
        }
    }

    /// From what a master has broadcast, or else from the project if it has a master on this bus.
    void findLimits(BaudRate rate) {
        const auto& announced = plant().traffic.announced;
        const auto& plan = plant().plan;
        const auto isHeard = [this](const Station& it) {
            return it.isMaster() && it.address >= 0 && it.address < kBroadcast.value() && masters_.test(it.address);
        };
        maxTsdr_.reset();
        if (announced) {
            maxTsdr_ = announced->maxTsdr;
        } else if (plan && plan->rate == rate && std::ranges::any_of(plan->stations, isHeard)) {
            maxTsdr_ = calculateTiming(*plan, {}).parameters.maxTsdr;
        }
        // EN 50170: no responder is quicker than one character, and a station finds a request only after TSYN.
        minTsdr_ = announced ? announced->minTsdr : kCharacter;
        latest_ = maxTsdr_ ? toDuration(*maxTsdr_ + kTolerance, rate) : Time::max();
        earliest_ = toDuration(minTsdr_ - kTolerance, rate);
        shortestIdle_ = toDuration(kSyncTime - kTolerance, rate);
        limitsFor_ = rate;
    }

    void onTiming(const capture::Timing& event) {
        const capture::Statistics& traffic = plant().traffic;
        if (!traffic.isExact || !traffic.rate) {
            return;
        }
        if (limitsFor_ != traffic.rate) {
            findLimits(*traffic.rate);
        }
        if (event.kind == capture::Timing::Kind::Idle) {
            if (event.gap < shortestIdle_) {
                noteBreach({IdleShort, {event.station}}, event.at, event.gap, kSyncTime);
            }
        } else if (event.gap > latest_) {
            noteBreach({ResponseSlow, {event.station}}, event.at, event.gap, *maxTsdr_);
        } else if (event.gap < earliest_) {
            noteBreach({ResponseEarly, {event.station}}, event.at, event.gap, minTsdr_);
        }
    }

    void noteBreach(const FaultSubject& subject, Moment moment, Time gap, BitTime limit) {
        const int fewest = subject.kind == ResponseEarly ? kFewestEarlyAnswers : Breaches::kFewest;
        if (const auto since = breaches_.note(subject, moment, fewest)) {
            open(subject, *since).details = {.rate = limitsFor_,
                                             .count = plant().ownSlaves.test(subject.stations.front()) ? 1 : 0,
                                             .total = limit.bits,
                                             .measured = gap};
        }
    }

    void onTick(const capture::Tick& tick) {
        for (const auto& [subject, last] : breaches_.takeEnded(tick.at.time)) {
            close(subject, last);
        }
    }

    StationSet masters_;
    std::optional<BaudRate> limitsFor_;
    std::optional<BitTime> maxTsdr_;
    BitTime minTsdr_;
    Time latest_{};
    Time earliest_{};
    Time shortestIdle_{};
    Breaches breaches_;
};

} // namespace

std::unique_ptr<Detector> detectTiming(const Detector::Context& context) {
    return std::make_unique<TimingDetector>(context);
}

} // namespace bw::core
