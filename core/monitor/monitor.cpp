#include "core/monitor/monitor.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/session/line.h"
#include "protocol/capture/analyser.h"
#include "protocol/capture/cutter.h"
#include "protocol/capture/decoder.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace bw::core {
namespace {

using namespace std::chrono_literals;

/// About a minute of a saturated bus at 12 Mbit/s.
constexpr std::size_t kMostWaitingBytes = std::size_t{64} * kMegabyte;

/// What the bus's thread has handed over.
struct HeardBytes {
    struct Piece {
        std::size_t length;
        BitTime end;
    };

    Bytes bytes{};
    std::vector<Piece> pieces{};
    BitTime now{};
};

class ThreadedMonitor final : public Monitor {
public:
    ThreadedMonitor(Settings settings, std::optional<Recording> recording)
        : trigger_(settings.trigger), settings_(std::move(settings)), recording_(std::move(recording)) {}
    ThreadedMonitor(const ThreadedMonitor&) = delete;
    ThreadedMonitor& operator=(const ThreadedMonitor&) = delete;
    ~ThreadedMonitor() override { ThreadedMonitor::finish(); }

    Task<Result<>> listen(Online online, std::optional<std::chrono::milliseconds> time) override {
        Link& link = online.link;
        begin(link);
        {
            const auto tap = link.tap().listen([this](ByteView bytes, BitTime end) { hear(bytes, end); });
            co_await link.until([&] { return online.stop.stop_requested(); }, time);
        }
        // Otherwise the destructor might have to wait for the disk, on the bus's thread.
        co_await offBusThread(link, [this] { finish(); });
        co_return {};
    }

    News take() override {
        const std::scoped_lock lock(mutex_);
        capture::Store fresh = std::exchange(news_.telegrams, capture::Store(kMostWaitingBytes));
        news_.unlisted += fresh.begin();
        News news = news_;
        news.telegrams = std::move(fresh);
        return news;
    }

    void finish() override {
        const std::scoped_lock lock(finishMutex_);
        worker_.request_stop();
        if (worker_.joinable()) {
            worker_.join();
        }
        recording_.reset();
    }

private:
    void begin(Link& link) {
        const BaudRate rate = link.master().parameters().rate;
        const capture::Time origin =
            std::chrono::system_clock::now().time_since_epoch() - toDuration(link.master().now(), rate);
        analyser_.statistics().rate = rate;
        // A PC may be late with the rest of a frame for far longer than an adapter.
        const BitTime longestPause = link.neededSlotTime() > 0_bits ? toBitTime(250ms, rate) : kCharacter;
        cutter_.emplace(rate, longestPause, origin, [this](const capture::Packet& packet) { note(packet); });
        const std::scoped_lock lock(mutex_);
        news_.uncertainty = link.line().latency;
        news_.telegrams = capture::Store(kMostWaitingBytes);
        worker_ = std::jthread(std::bind_front(&ThreadedMonitor::work, this));
    }

    void hear(ByteView bytes, BitTime end) {
        const std::scoped_lock lock(heardMutex_);
        if (bytes.empty()) {
            heard_.now = end;
            return;
        }
        if (heard_.bytes.size() + heard_.pieces.size() * sizeof(HeardBytes::Piece) > kMostWaitingBytes) {
            droppedBytes_ += std::ssize(bytes);
            return;
        }
        bw::append(heard_.bytes, bytes);
        heard_.pieces.push_back({bytes.size(), end});
    }

    void work(const std::stop_token& stop) {
        std::condition_variable_any pause;
        for (bool isLast = false; !isLast;) {
            std::unique_lock lock(heardMutex_);
            pause.wait_for(lock, stop, 20ms, [] { return false; });
            isLast = stop.stop_requested();
            const HeardBytes batch = std::exchange(heard_, {.now = heard_.now});
            lock.unlock();

            ByteView rest = batch.bytes;
            for (const HeardBytes::Piece& piece : batch.pieces) {
                cutter_->push(std::exchange(rest, rest.subspan(piece.length)).first(piece.length), piece.end);
            }
            isEnding_ = isLast;
            cutter_->wait(isLast ? kNever : batch.now);
            publish(recording_ ? recording_->flush() : Result<>());
        }
    }

    void note(const capture::Packet& packet) {
        const capture::Telegram telegram = decoder_.next(packet);
        const bool isCutByUs =
            isEnding_ && !telegram.isValid() && static_cast<fdl::Defect>(telegram.code) == fdl::Defect::Truncated;
        if (isCutByUs) {
            return;
        }
        analyser_.note(telegram);
        trigger_.offer(telegram, [this](const capture::Telegram& passed) {
            if (!settings_.filter.matches(passed)) {
                return;
            }
            ++keptCount_;
            if (recording_) {
                recording_->write(passed);
            }
            if (settings_.keepsTelegrams) {
                kept_.append(passed);
            }
        });
    }

    void publish(const Result<>& recorded) {
        const capture::Store kept = std::exchange(kept_, capture::Store());
        const std::scoped_lock lock(mutex_);
        for (std::int64_t position = kept.begin(); position < kept.end(); ++position) {
            news_.telegrams.append(kept.at(position));
        }
        news_.statistics = analyser_.statistics();
        news_.droppedBytes = droppedBytes_;
        news_.kept = keptCount_;
        news_.hits = trigger_.hits();
        news_.recording = recorded;
    }

    // These members belong to the worker thread.
    capture::Trigger trigger_;
    Settings settings_;
    std::optional<Recording> recording_;
    std::optional<capture::Cutter> cutter_;
    capture::Decoder decoder_;
    capture::Analyser analyser_;
    capture::Store kept_;
    std::int64_t keptCount_ = 0;
    bool isEnding_ = false;

    std::mutex heardMutex_; ///< the only one that the bus's thread waits for
    HeardBytes heard_;
    std::atomic<std::int64_t> droppedBytes_ = 0;
    std::mutex mutex_;
    News news_;
    std::mutex finishMutex_;
    std::jthread worker_;
};

} // namespace

Result<std::shared_ptr<Monitor>> Monitor::create(Settings settings) {
    std::optional<Recording> recording;
    if (settings.recording) {
        BW_TRY_VALUE(auto started, Recording::start(*settings.recording));
        recording = std::move(started);
    }
    return std::make_shared<ThreadedMonitor>(std::move(settings), std::move(recording));
}

Findings Monitor::News::findings() const {
    Findings findings;
    if (!recording) {
        findings.push_back(
            {Severity::Error, Rule::RecordingFailed, recording.error().message, tr("The recording has ended there.")});
    }
    if (droppedBytes > 0) {
        findings.push_back(
            {Severity::Warning, Rule::BytesDropped,
             compose(tr("%1 bytes were dropped, as the disk or the computer could not keep up."), droppedBytes)});
    }
    if (unlisted > 0) {
        findings.push_back(
            {Severity::Warning, Rule::TelegramsUnlisted,
             compose(tr("%1 telegrams came too fast to be listed. They were counted and recorded."), unlisted)});
    }
    return findings;
}

QString Monitor::News::accuracyText() const {
    return uncertainty == 0us
               ? tr("Time stamps are exact on a simulated bus.")
               : compose(tr("Time stamps may be late by %1: this adapter hands bytes over in batches. Means are right; "
                            "single gaps are not."),
                         millisecondsText(std::chrono::duration<double, std::milli>(uncertainty).count()));
}

} // namespace bw::core
