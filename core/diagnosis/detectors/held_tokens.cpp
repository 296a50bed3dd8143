#include "core/diagnosis/detector.h"

#include <algorithm>

namespace bw::core {
namespace {

/// Masters that keep the token for long, for other things than polling slaves of their own.
class HeldTokenDetector final : public Detector {
public:
    explicit HeldTokenDetector(const Context& context) : Detector(context) {
        subscribe(&HeldTokenDetector::onTurn);
        subscribe(&HeldTokenDetector::onReceived);
        subscribe(&HeldTokenDetector::onTick);
        subscribe<capture::Hole>([this](const capture::Hole& hole) { endHold(hole.at.time); });
    }

private:
    /// No watchdog is so short that less could matter.
    static constexpr std::chrono::milliseconds kHarmless{2};
    /// A hold counts from this part of another master's watchdog on.
    static constexpr int kPartOfWatchdog = 4;
    /// After this time, it is a fault even before any slave has shown it.
    static constexpr std::chrono::seconds kForGood{2};

    void onTurn(const capture::Turn& turn) {
        endHold(turn.at.time);
        holder_ = turn.master;
        since_ = turn.at;
        last_ = turn.at.time;
    }

    void onReceived(const capture::Received& event) {
        const Time passed = event.at.time - std::exchange(last_, event.at.time);
        if (event.telegram.isValid()) {
            otherTime_ += std::exchange(isPolling_, isPoll(event.telegram)) ? Time() : passed;
            otherBytes_ += isPolling_ ? 0 : event.telegram.raw.size();
            otherTelegrams_ += isPolling_ ? 0 : 1;
            ++telegrams_;
        }
    }

    /// What a master asks of the slaves of others is none.
    bool isPoll(const capture::Telegram& telegram) const {
        if (!telegram.has(capture::Summary::Request) || telegram.service == capture::Service::DataExchange) {
            return capture::isDp(telegram.service) && (isPolling_ || telegram.has(capture::Summary::Request));
        }
        return capture::isDp(telegram.service) &&
               (telegram.destination == kBroadcast.value() || at(telegram.destination).master == telegram.source ||
                (!at(telegram.destination).master && at(telegram.source).isInClear.has_value()));
    }

    /// The least time that matters to a slave of another master. Empty if there is none.
    std::optional<Time> tolerance() const {
        std::optional<Time> least;
        for (int address = 0; address < kBroadcast.value(); ++address) {
            const capture::StationRecord& slave = at(address);
            if (slave.master && slave.master != holder_ && !at(*slave.master).isAway) {
                const Time watchdog = plant().watchdogOf(address).value_or(slave.usualCycle * kPartOfWatchdog);
                least =
                    std::min(least.value_or(Time::max()), watchdog > Time() ? watchdog / kPartOfWatchdog : kForGood);
            }
        }
        return least;
    }

    /// It holds however coarse the time stamps are.
    Time leastOtherTime() const {
        constexpr int kUsualTelegrams = 4; // the token, and a poll of the GAP
        const BaudRate rate = plant().traffic.rate.value_or(BaudRate::M12);
        const Time error = otherTelegrams_ > kUsualTelegrams || plant().traffic.isExact ? plant().coarseness()
                                                                                        : capture::kLongestBatch;
        return std::max(otherTime_ - error * 2, toDuration(wireTime(otherBytes_), rate));
    }

    void endHold(Time now) {
        if (std::exchange(isKept_, false)) {
            close({TokenKept, {*holder_}}, now);
        } else if (holder_ && otherTime_ > kHarmless && leastOtherTime() > tolerance().value_or(Time::max())) {
            FaultDetails& details = add({TokenHeld, {*holder_}}, since_, now).details;
            details.measured = std::max(details.measured, otherTime_);
            details.count = std::max(details.count, telegrams_);
        }
        holder_.reset();
        otherTime_ = {};
        otherBytes_ = 0;
        otherTelegrams_ = 0;
        telegrams_ = 0;
    }

    void onTick(const capture::Tick& /*tick*/) {
        constexpr int kFewestTelegrams = 20; // Else the token was lost, and is not being held.
        if (holder_ && otherTime_ > kForGood && telegrams_ > kFewestTelegrams &&
            otherTime_ / kPartOfWatchdog > tolerance().value_or(Time::max())) {
            isKept_ = true;
            FaultDetails& details = open({TokenKept, {*holder_}}, since_).details;
            details.measured = std::max(details.measured, otherTime_);
            details.count = std::max(details.count, telegrams_);
        }
    }

    std::optional<int> holder_;
    Moment since_;
    Time last_{};
    Time otherTime_{};
    std::size_t otherBytes_ = 0;
    std::int64_t otherTelegrams_ = 0;
    std::int64_t telegrams_ = 0;
    bool isPolling_ = false;
    bool isKept_ = false;
};

} // namespace

std::unique_ptr<Detector> detectHeldTokens(const Detector::Context& context) {
    return std::make_unique<HeldTokenDetector>(context);
}

} // namespace bw::core
