#include "core/diagnosis/detector.h"

#include <algorithm>

namespace bw::core {
namespace {

/// Times in which nothing was sent, or in which we did not listen.
class PauseDetector final : public Detector {
public:
    explicit PauseDetector(const Context& context) : Detector(context) {
        subscribe(&PauseDetector::onPause);
        subscribe(&PauseDetector::onReceived);
        subscribe(&PauseDetector::onTick);
        subscribe(&PauseDetector::onScanned);
        subscribe<capture::Stall>([this](const capture::Stall& stall) { add({Stall}, stall.from, stall.until); });
        subscribe<Listened>([this](const Listened& event) { noteNothingHeard(Quiet, event.at); });
        subscribe<capture::Finish>([this](const capture::Finish& event) { noteNothingHeard(NothingHeard, event.at); });
    }

private:
    static constexpr int kCyclesInPause = 4;
    static constexpr std::chrono::seconds kSilenceWithSlaves{1};
    /// A master may wait for seconds before it claims a lost token.
    static constexpr std::chrono::seconds kSilenceWithoutSlaves{5};

    void onPause(const capture::Pause& pause) {
        if (silence_) {
            return;
        }
        const auto& stations = plant().traffic.stations;
        const Time length = pause.until - pause.from.time;
        const bool stopsSlaves = length > plant().cycle() * kCyclesInPause &&
                                 std::ranges::any_of(stations, &capture::StationRecord::isExchanging);
        if (pause.isOver) {
            if (stopsSlaves) { // Where we are the only master, it is we who have stood still.
                add({plant().ownAddress && !hasHeardAnotherMaster() ? Stall : Pause}, pause.from, pause.until);
            }
            return;
        }
        const Time heard = pause.until - std::max(pause.from.time, plant().traffic.lastHole);
        if (heard > (stopsSlaves ? kSilenceWithSlaves : kSilenceWithoutSlaves) && hasHeardAnotherMaster()) {
            silence_ = BusSilent;
            open({BusSilent}, pause.from);
        }
    }

    bool hasHeardAnotherMaster() const {
        for (int address = 0; address < kBroadcast.value(); ++address) {
            if (at(address).isMaster && address != plant().ownAddress) {
                return true;
            }
        }
        return false;
    }

    void onReceived(const capture::Received& event) {
        if (silence_ && (event.telegram.isValid() || silence_ != BusSilent)) {
            close({*std::exchange(silence_, std::nullopt)}, event.at.time);
        }
    }

    void onTick(const capture::Tick& tick) {
        began_ = began_.value_or(tick.at.time);
        if (tick.at.time - *began_ > kSilenceWithoutSlaves) {
            noteNothingHeard(NothingHeard, tick.at);
        }
    }

    void noteNothingHeard(FaultKind kind, Moment now) {
        if (now.number == 0 && silence_ != kind && silence_ != NothingHeard) {
            close({Quiet}, now.time);
            silence_ = kind;
            open({kind}, {0, began_.value_or(now.time)});
        }
    }

    void onScanned(const Scanned& scan) {
        if (scan.answered.none() && plant().traffic.illegals == 0) {
            open({NobodyAnswers}, scan.at).details.rate = plant().traffic.rate;
        } else {
            close({NobodyAnswers}, scan.at.time);
        }
    }

    std::optional<FaultKind> silence_;
    std::optional<Time> began_;
};

} // namespace

std::unique_ptr<Detector> detectPauses(const Detector::Context& context) {
    return std::make_unique<PauseDetector>(context);
}

} // namespace bw::core
