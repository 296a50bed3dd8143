#include "core/compile/bus_timing.h"
#include "core/diagnosis/detector.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace bw::core {
namespace {

/// Stations that do not keep the bus times. Only answers that come too late for their master show without exact stamps.
class TimingDetector final : public Detector {
public:
    explicit TimingDetector(const Context& context) : Detector(context) {
        subscribe(&TimingDetector::onTiming);
        subscribe(&TimingDetector::onLateAnswer);
        subscribe(&TimingDetector::onCycle);
        subscribe(&TimingDetector::onDamage);
        subscribe(&TimingDetector::onTick);
        subscribe<PlanChanged>([this](const PlanChanged& /*event*/) { limitsFor_.reset(); });
        subscribe<capture::ParametersAnnounced>(
            [this](const capture::ParametersAnnounced& /*event*/) { limitsFor_.reset(); });
        subscribe<capture::Turn>([this](const capture::Turn& turn) { noteMaster(turn.master); });
    }

private:
    // EN 50170: a station finds the start of a request only after TSYN, and no responder is quicker than one character.
    static constexpr BitTime kSynchronisation{33};
    static constexpr BitTime kTolerance{3};
    /// One or two may be errors of measurement.
    static constexpr int kFewestBreaches = 3;
    /// The first answers of a slave come before it is told min TSDR.
    static constexpr int kFewestEarlyAnswers = 8;
    static constexpr int kWaitsRemembered = 16;
    static constexpr int kFewestCollisions = 8;
    /// That noise alone gives such a row of collisions. A station that is missing gives it a try in every cycle.
    static constexpr double kAcceptedChance = 1e-7;
    static constexpr double kCyclesRemembered = 100;
    static constexpr std::chrono::seconds kSameBreach{10};

    struct Breach {
        Moment since{};
        Time last{};
        int count = 0;
    };

    struct Collisions {
        int count = 0;
        Moment since{};
        std::int64_t wellBefore = 0;
    };

    struct Unanswered {
        capture::Cycle cycle;
        std::int64_t telegrams; ///< that had been heard when it was over
    };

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
        minTsdr_ = announced ? announced->minTsdr : kCharacter;
        latest_ = maxTsdr_ ? toDuration(*maxTsdr_ + kTolerance, rate) : Time::max();
        earliest_ = toDuration(minTsdr_ - kTolerance, rate);
        shortestIdle_ = toDuration(kSynchronisation - kTolerance, rate);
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
                noteBreach({IdleShort, {event.station}}, event.at, event.gap, kSynchronisation);
            }
        } else if (event.gap > latest_) {
            noteBreach({ResponseSlow, {event.station}}, event.at, event.gap, *maxTsdr_);
        } else if (event.gap < earliest_) {
            noteBreach({ResponseEarly, {event.station}}, event.at, event.gap, minTsdr_);
        }
    }

    void onLateAnswer(const capture::LateAnswer& event) {
        noteBreach({LateAnswers, {event.station}}, event.at, event.delay, {});
    }

    void onCycle(const capture::Cycle& cycle) {
        // The answer to the first try has come after the repeat, and then that to the repeat.
        if (cycle.answers > 1 && cycle.repeats > 0 && !cycle.isDisturbed) {
            noteBreach({LateAnswers, {cycle.station}}, cycle.start, {}, {});
        }
        if (!cycle.carriesData && cycle.answers == 0 && !cycle.isDisturbed && cycle.wait > Time()) {
            slotTime_ = slotTime_ == Time() ? cycle.wait : slotTime_ + (cycle.wait - slotTime_) / kWaitsRemembered;
        }
        retries_ = std::max(retries_, cycle.repeats);
        if (missesSlotNarrowly(cycle)) {
            noteBreach({LateAnswers, {cycle.station}}, cycle.start, {}, {});
        }
        // Or it runs into whatever the master sends when it has given up waiting, time after time.
        if (const auto before = std::exchange(unanswered_, std::nullopt)) {
            collisions_[before->cycle.station] = {};
        }
        // Its master may take its answer to the first try for that to the repeat. Then it is the second that collides.
        const bool isAnsweredTwice = cycle.repeats > 0 && cycle.endsInCollision && !cycle.isDisturbed;
        if (!cycle.carriesData || (cycle.answers > 0 && !isAnsweredTwice)) {
            collisions_[cycle.station] = {};
            noteOtherCycle(cycle);
        } else if (collides(cycle)) {
            noteCollision(cycle);
        } else {
            unanswered_ = {cycle, plant().traffic.telegrams};
        }
    }

    void noteOtherCycle(const capture::Cycle& cycle) {
        if (cycle.answers > 0) {
            ++wellCycles_;
            noise_ += ((cycle.isDisturbed || cycle.endsInCollision ? 1 : 0) - noise_) / kCyclesRemembered;
        }
    }

    /// A token is so short that a late answer may hit only what follows it.
    void onDamage(const capture::Damage& /*damage*/) {
        if (unanswered_ && plant().traffic.telegrams == unanswered_->telegrams + 1) {
            noteCollision(std::exchange(unanswered_, std::nullopt)->cycle);
        }
    }

    void noteCollision(const capture::Cycle& cycle) {
        Collisions& collisions = collisions_[cycle.station];
        if (++collisions.count == 1) {
            collisions = {1, cycle.start, wellCycles_};
        } else if (collisions.count >= kFewestCollisions && wellCycles_ - collisions.wellBefore >= collisions.count &&
                   std::pow(noise_, collisions.count) < kAcceptedChance) {
            noteBreach({LateAnswers, {cycle.station}}, collisions.since, {}, {});
            collisions.since = cycle.start;
        }
    }

    /// A station that usually answers just in time misses the end of the slot now and then. The damage then begins when
    /// the slot time is over, and not when its answer usually does.
    bool missesSlotNarrowly(const capture::Cycle& cycle) {
        Time& usual = usualWaits_[cycle.station];
        if (cycle.answers > 0 && cycle.repeats == 0 && !cycle.isDisturbed && cycle.wait > Time()) {
            usual = usual == Time() ? cycle.wait : usual + (cycle.wait - usual) / kWaitsRemembered;
            return false;
        }
        // It shows that the time stamps are fine enough.
        const auto isPrompt = [this](Time other) { return other > Time() && other * 3 < slotTime_; };
        return (cycle.garbledTries > 0 || cycle.endsInCollision) && usual * 2 > slotTime_ &&
               cycle.wait * 2 > usual + slotTime_ && cycle.wait * 2 < slotTime_ * 3 &&
               (plant().traffic.isExact || std::ranges::any_of(usualWaits_, isPrompt));
    }

    bool collides(const capture::Cycle& cycle) const {
        if (cycle.garbledTries == 0) {
            return cycle.endsInCollision;
        }
        if (slotTime_ > plant().coarseness() * 2) {
            return cycle.wait * 2 > slotTime_ + plant().coarseness();
        }
        // Two stations at one address leave the master's repeats alone. An answer that is late swallows one.
        const auto& announced = plant().traffic.announced;
        return cycle.hasOverlongAnswer && cycle.repeats < (announced ? announced->retries : retries_);
    }

    void noteBreach(const FaultSubject& subject, Moment moment, Time gap, BitTime limit) {
        Breach& breach = breaches_.try_emplace(subject, Breach{moment}).first->second;
        breach.last = moment.time;
        if (++breach.count < (subject.kind == ResponseEarly ? kFewestEarlyAnswers : kFewestBreaches)) {
            return;
        }
        const auto rate = plant().traffic.likelyRate();
        FaultDetails& details = open(subject, breach.since).details;
        details.other = rate ? std::optional(static_cast<int>(*rate)) : std::nullopt;
        details.measured = gap;
        details.total = limit.bits;
        details.count = plant().ownSlaves.test(subject.stations.front()) ? 1 : 0;
    }

    void onTick(const capture::Tick& tick) {
        std::erase_if(breaches_, [&](const auto& entry) {
            const bool isOver = tick.at.time - entry.second.last > kSameBreach;
            if (isOver) {
                close(entry.first, entry.second.last);
            }
            return isOver;
        });
    }

    std::array<Collisions, Address::kCount> collisions_{};
    std::array<Time, Address::kCount> usualWaits_{};
    std::optional<Unanswered> unanswered_; ///< the last cycle, if nothing has collided in it yet
    std::int64_t wellCycles_ = 0;
    double noise_ = 0; ///< the share of those that had damage, lately
    Time slotTime_{};  ///< how long the masters wait for an empty address
    int retries_ = 1;
    StationSet masters_;
    std::optional<BaudRate> limitsFor_;
    std::optional<BitTime> maxTsdr_;
    BitTime minTsdr_;
    Time latest_{};
    Time earliest_{};
    Time shortestIdle_{};
    std::map<FaultSubject, Breach> breaches_;
};

} // namespace

std::unique_ptr<Detector> detectTiming(const Detector::Context& context) {
    return std::make_unique<TimingDetector>(context);
}

} // namespace bw::core
