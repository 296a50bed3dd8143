#include "core/diagnosis/breaches.h"
#include "core/diagnosis/detector.h"

#include <algorithm>
#include <cmath>

namespace bw::core {
namespace {

/// Stations whose answers come after the slot time, when their master has gone on. That shows with any stamps.
class LateAnswerDetector final : public Detector {
public:
    explicit LateAnswerDetector(const Context& context) : Detector(context) {
        subscribe(&LateAnswerDetector::onLateAnswer);
        subscribe(&LateAnswerDetector::onCycle);
        subscribe(&LateAnswerDetector::onDamage);
        subscribe(&LateAnswerDetector::onTick);
    }

private:
    static constexpr int kWaitsRemembered = 16;
    static constexpr int kFewestCollisions = 8;
    /// That noise alone gives such a row of collisions. A station that is missing gives it a try in every cycle.
    static constexpr double kAcceptedChance = 1e-7;
    static constexpr double kCyclesRemembered = 100;

    struct Collisions {
        int count = 0;
        Moment since{};
        std::int64_t wellBefore = 0;
    };

    struct Unanswered {
        capture::Cycle cycle;
        std::int64_t telegrams; ///< that had been heard when it was over
    };

    void onLateAnswer(const capture::LateAnswer& event) {
        const bool isMeasured = plant().traffic.isExact || event.delay > capture::kLongestBatch * 2;
        noteLate(event.station, event.at, isMeasured ? event.delay : Time());
    }

    void onCycle(const capture::Cycle& cycle) {
        // The answer to the first try has come after the repeat, and then that to the repeat.
        if (cycle.answers > 1 && cycle.repeats > 0 && !cycle.isDisturbed) {
            noteLate(cycle.station, cycle.start);
        }
        if (!cycle.carriesData && cycle.answers == 0 && !cycle.isDisturbed && cycle.wait > Time()) {
            slotTime_ = slotTime_ == Time() ? cycle.wait : slotTime_ + (cycle.wait - slotTime_) / kWaitsRemembered;
        }
        retries_ = std::max(retries_, cycle.repeats);
        if (missesSlotNarrowly(cycle)) {
            noteLate(cycle.station, cycle.start);
        }
        // Or it runs into whatever the master sends when it has given up waiting, time after time.
        if (const auto before = std::exchange(unanswered_, std::nullopt)) {
            collisions_[before->cycle.station] = {};
        }
        const bool isUnanswered = cycle.carriesData && cycle.answers == 0;
        // Or its master takes its answer to the first try for that to the repeat.
        const bool isAnsweredOnRepeat = cycle.answers > 0 && cycle.repeats > 0 && !cycle.isDisturbed;
        if (isAnsweredOnRepeat || (isUnanswered && collides(cycle))) {
            noteCollision(cycle);
        } else if (isUnanswered && cycle.endsWithToken) {
            unanswered_ = {cycle, plant().traffic.telegrams};
        } else {
            collisions_[cycle.station] = {};
            noteOtherCycle(cycle);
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
            noteLate(cycle.station, collisions.since);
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
        const bool hasCollided = cycle.garbledTries > 0 || cycle.endsInCollision;
        const bool isUsuallySlow = usual > slotTime_ / 2;
        const bool isAtEndOfSlot = cycle.wait > (usual + slotTime_) / 2 && cycle.wait < slotTime_ + slotTime_ / 2;
        return hasCollided && isUsuallySlow && isAtEndOfSlot && hasFineStamps();
    }

    /// Stations that seem to answer promptly show it.
    bool hasFineStamps() const {
        constexpr int kPartOfSlot = 3;
        return plant().traffic.isExact || std::ranges::any_of(usualWaits_, [&](Time wait) {
                   return wait > Time() && wait < slotTime_ / kPartOfSlot;
               });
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

    void noteLate(int station, Moment moment, Time delay = {}) {
        const FaultSubject subject{LateAnswers, {station}};
        if (const auto since = breaches_.note(subject, moment)) {
            open(subject, *since).details = {.rate = plant().traffic.likelyRate(), .measured = delay};
        }
    }

    void onTick(const capture::Tick& tick) {
        for (const auto& [subject, last] : breaches_.takeEnded(tick.at.time)) {
            close(subject, last);
        }
    }

    std::array<Collisions, Address::kCount> collisions_{};
    std::array<Time, Address::kCount> usualWaits_{};
    std::optional<Unanswered> unanswered_; ///< the last cycle, if nothing has collided in it yet
    std::int64_t wellCycles_ = 0;
    double noise_ = 0; ///< the share of those that had damage, lately
    Time slotTime_{};  ///< how long the masters wait for an empty address
    int retries_ = 1;
    Breaches breaches_;
};

} // namespace

std::unique_ptr<Detector> detectLateAnswers(const Detector::Context& context) {
    return std::make_unique<LateAnswerDetector>(context);
}

} // namespace bw::core
