#include "core/diagnosis/detector.h"

#include <algorithm>

namespace bw::core {
namespace {

/// A bus on which hardly anything useful gets through: it is jammed, has turned to garbage, or runs at another rate.
class JamDetector final : public Detector {
public:
    explicit JamDetector(const Context& context) : Detector(context) {
        subscribe(&JamDetector::onReceived);
        subscribe<capture::Hole>([this](const capture::Hole& /*event*/) {
            if (!open_) {
                level_ = 0;
            }
        });
        subscribe<capture::Finish>([this](const capture::Finish& /*event*/) { conclude(); });
        subscribe<Listened>([this](const Listened& /*event*/) { conclude(); });
        subscribe<Scanned>([this](const Scanned& /*event*/) { conclude(); });
    }

private:
    // Each useless byte raises a level, and each useful one lowers it by kUsefulWeight.
    static constexpr int kUsefulWeight = 4;
    static constexpr int kAlarmLevel = 600;
    static constexpr int kHighestLevel = 2000;
    /// Where nothing more will be heard, less will do.
    static constexpr int kLastAlarmLevel = 200;
    /// Anything shorter is one burst of damage.
    static constexpr std::chrono::milliseconds kShortest{100};
    /// No master repeats a request more often.
    static constexpr int kMostRepeats = 15;
    /// So many answered requests prove that the rate was right.
    static constexpr int kProofOfRate = 5;

    /// A long telegram with one wrong bit says no more against the bus than a short one.
    static constexpr int kUsualLength = 24;

    static bool hasWholeHeader(const capture::Telegram& telegram) {
        return !telegram.isValid() && static_cast<fdl::Defect>(telegram.code) == fdl::Defect::Checksum;
    }

    bool isUseless(const capture::Telegram& telegram) {
        using capture::Summary;
        repeats_ = telegram.has(Summary::Repeat) ? repeats_ + 1 : 0;
        const bool followsGarbage = std::exchange(wasGarbage_, !telegram.isValid());
        if (telegram.raw.size() <= 3 && followsGarbage) {
            return true;
        }
        return !telegram.isValid() || (telegram.has(Summary::Reply) && !telegram.has(Summary::Paired)) ||
               repeats_ > kMostRepeats;
    }

    void onReceived(const capture::Received& event) {
        const capture::Telegram& telegram = event.telegram;
        const auto length = static_cast<int>(telegram.raw.size());
        if (!isUseless(telegram)) {
            answers_ += telegram.has(capture::Summary::Paired) ? 1 : 0;
            level_ = std::max(level_ - length * kUsefulWeight, 0);
            if (level_ == 0 && open_) {
                close(*std::exchange(open_, std::nullopt), lastUseless_);
            }
            return;
        }

        if (level_ == 0) {
            since_ = event.at;
            bytes_ = 0;
            sample_.assign(telegram.raw.begin(), telegram.raw.begin() + std::min(length, 16));
            bytesOf_.fill(0);
            wasWell_ = answers_ >= kProofOfRate || plant().traffic.checkedFrames > kAlarmLevel;
        }
        level_ = std::min(level_ + (hasWholeHeader(telegram) ? std::min(length, kUsualLength) : length), kHighestLevel);
        lastUseless_ = event.at.time;
        bytes_ += length;
        if (telegram.isValid() && length > 3) {
            bytesOf_.at(telegram.source) += length;
        }
        if (!open_ && level_ >= kAlarmLevel && (event.at.time - since_.time >= kShortest || !wasWell_)) {
            raise();
        }
    }

    void raise() {
        constexpr int kSendersShare = 8; // A master that talks into it spoils some of the sender's telegrams.
        constexpr double kUnbrokenLoad = 0.9;

        const auto loudest = static_cast<int>(std::ranges::max_element(bytesOf_) - bytesOf_.begin());
        const auto rate = plant().traffic.isTimed ? plant().traffic.likelyRate() : std::nullopt;
        const bool hasNoPause =
            rate && toDuration(wireTime(bytes_), *rate) > (lastUseless_ - since_.time) * kUnbrokenLoad;
        if (bytesOf_.at(loudest) * kSendersShare >= bytes_) {
            open_ = {Jam, {loudest}};
        } else if (wasWell_) {
            open_ = {hasNoPause ? Jam : TurnedToGarbage};
        } else {
            open_ = {WrongRate};
        }
        open(*open_, since_).details.data = sample_;
    }

    void conclude() {
        const capture::Statistics& traffic = plant().traffic;
        const bool isAllGarbage = traffic.checkedFrames == 0 && traffic.illegals > 0 && traffic.holes == 0;
        if (!open_ && (level_ >= kLastAlarmLevel || (isAllGarbage && level_ > 0))) {
            raise();
        }
        // In a master's own log, its requests are intact even at a wrong rate.
        const auto stationsGarbled =
            std::ranges::count_if(traffic.stations, [](const auto& it) { return it.counters.illegals > 0; });
        if (!open_ && answers_ == 0 &&
            (stationsGarbled > 1 || (stationsGarbled == 1 && traffic.illegals * 2 >= traffic.telegrams)) &&
            traffic.holes == 0) {
            open_ = {WrongRate};
            open(*open_, {1, traffic.first.value_or(traffic.now)}).details.data = traffic.firstGarbage;
        }
    }

    int level_ = 0;
    int repeats_ = 0;
    bool wasGarbage_ = false;
    std::int64_t answers_ = 0;
    std::optional<FaultSubject> open_;

    // Since the level left zero:
    Moment since_;
    Time lastUseless_{};
    bool wasWell_ = false;
    std::int64_t bytes_ = 0;
    std::array<std::int64_t, Address::kCount> bytesOf_{};
    Bytes sample_;
};

} // namespace

std::unique_ptr<Detector> detectJams(const Detector::Context& context) {
    return std::make_unique<JamDetector>(context);
}

} // namespace bw::core
