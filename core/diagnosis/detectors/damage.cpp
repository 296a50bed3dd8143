#include "core/diagnosis/bursts.h"
#include "core/diagnosis/detector.h"

namespace bw::core {
namespace {

/// Bursts of damaged telegrams, and whether the masters have suffered from them too.
class DamageDetector final : public Detector {
public:
    explicit DamageDetector(const Context& context) : Detector(context) {
        subscribe(&DamageDetector::onDamage);
        subscribe(&DamageDetector::onCycle);
        subscribe(&DamageDetector::onTick);
    }

private:
    /// So many damaged answers in a row are a matter of that station, and not of the line.
    static constexpr int kLongestRun = 3;
    /// Interference from a clocked source, or from the mains, keeps its period within a twentieth.
    static constexpr int kSteadiness = 20;

    void onDamage(const capture::Damage& event) {
        if (event.inRow > kLongestRun) {
            return;
        }
        if (bursts_.note(event.at)) {
            close({Damage}, event.at.time);
        }
        FaultDetails& details = count({Damage}, event.at).details;
        ++details.total;
        details.count = noticed_;
        details.measured = periodWith(event.at.time);
    }

    /// The period at which damage comes, or zero. Some periods may pass without any.
    Time periodWith(Time time) {
        constexpr int kConvincing = 8;
        const Time interval = time - std::exchange(last_, time).value_or(time);
        if (interval < plant().cycle() * 3 || interval <= plant().coarseness() * kSteadiness) {
            return steady_ >= kConvincing ? period_ : Time();
        }
        const Time off = period_ > Time() ? std::min(interval % period_, period_ - interval % period_) : interval;
        if (off < period_ / kSteadiness && interval > period_ / 2) {
            ++steady_;
        } else {
            steady_ = 0;
            period_ = interval;
        }
        return steady_ >= kConvincing ? period_ : Time();
    }

    void onCycle(const capture::Cycle& cycle) {
        if (cycle.isDisturbed && cycle.repeats > 0) {
            ++noticed_;
            if (Fault* fault = lasting({Damage})) {
                fault->details.count = noticed_;
            }
        }
    }

    void onTick(const capture::Tick& tick) {
        if (bursts_.endsBy(tick.at.time, plant().cycle())) {
            close({Damage}, bursts_.last());
        }
    }

    Bursts bursts_;
    std::int64_t noticed_ = 0; ///< by a master, which has repeated its request
    std::optional<Time> last_;
    Time period_{};
    int steady_ = 0;
};

} // namespace

std::unique_ptr<Detector> detectDamage(const Detector::Context& context) {
    return std::make_unique<DamageDetector>(context);
}

} // namespace bw::core
