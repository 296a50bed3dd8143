#include "core/monitor/monitor.h"

#include "core/base/files.h"
#include "core/base/system.h"
#include "core/base/text.h"
#include "core/monitor/ear.h"
#include "core/session/line.h"
#include "protocol/capture/analyser.h"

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
        Ear::Stamp stamp;
    };

    Bytes bytes{};
    std::vector<Piece> pieces{};
};

class ThreadedMonitor final : public Monitor {
public:
    ThreadedMonitor(Settings settings, std::optional<Recording> recording)
        : trigger_(settings.trigger), settings_(std::move(settings)), recording_(std::move(recording)) {
        news_.telegrams = capture::Store(kMostWaitingBytes);
        if (settings_.log) {
            journal_.emplace(*settings_.log, Journal::Source::Live);
        }
    }
    ThreadedMonitor(const ThreadedMonitor&) = delete;
    ThreadedMonitor& operator=(const ThreadedMonitor&) = delete;
    ~ThreadedMonitor() override { ThreadedMonitor::finish(); }

    Task<Result<>> listen(Online online, std::optional<std::chrono::milliseconds> time) override {
        Link& link = online.link;
        const bool writes = (settings_.log || settings_.recording) && !link.line().simulation();
        awake_ = writes ? keepAwake() : nullptr;
        begin(link);
        {
            const auto tap = link.tap().listen([this](ByteView bytes, BitTime end) { hear(bytes, end); });
            co_await link.until([&] { return online.stop.stop_requested(); }, time);
            hear({}, link.master().now());
        }
        // Otherwise the destructor might have to wait for the disk, on the bus's thread.
        co_await offBusThread(link, [this] { settings_.outlastsListening ? pause() : finish(); });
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

    void noteLoss(const Error& cause) override {
        const std::scoped_lock lock(finishMutex_);
        worker_ = {};
        if (journal_) {
            journal_->interrupt(cause.kind == Error::Kind::Cancelled
                                    ? logGap()
                                    : Finding{Severity::Error, Rule::PortLost,
                                              tr("The adapter was lost, so nothing is known of this time."),
                                              cause.message},
                                presentInstant());
        }
        publish();
    }

    void finish() override {
        const std::scoped_lock lock(finishMutex_);
        worker_ = {};
        awake_.reset();
        recording_.reset();
        if (journal_) {
            const Result<> logged = journal_->finish();
            journal_.reset();
            const std::scoped_lock newsLock(mutex_);
            news_.log = logged;
        }
    }

private:
    void pause() {
        const std::scoped_lock lock(finishMutex_);
        worker_ = {};
    }

    void begin(Link& link) {
        const std::scoped_lock finishLock(finishMutex_);
        worker_ = {};
        ear_.emplace(link, Ear::Listener{
                               std::bind_front(&ThreadedMonitor::note, this),
                               [this](capture::Time until) { tellBoth([&](auto& it) { it.noteSilenceUntil(until); }); },
                               [this](capture::Time from, capture::Time until) {
                                   tellBoth([&](auto& it) { it.noteStall(from, until); });
                               }});
        tellBoth([&](auto& it) {
            it.statistics().wire = link.wire();
            it.statistics().rate = ear_->rate();
            it.statistics().isExact = ear_->isExact();
        });
        analyser_.noteBreak();
        if (journal_) {
            journal_->resume(presentInstant());
        }
        const std::scoped_lock lock(mutex_);
        news_.uncertainty = link.line().latency;
        worker_ = std::jthread(std::bind_front(&ThreadedMonitor::work, this));
    }

    void tellBoth(const auto& tell) {
        tell(analyser_);
        if (journal_) {
            tell(*journal_);
        }
    }

    void hear(ByteView bytes, BitTime end) {
        const HeardBytes::Piece piece{bytes.size(), ear_->stamp(end)};
        const std::scoped_lock lock(heardMutex_);
        if (heard_.bytes.size() + heard_.pieces.size() * sizeof(HeardBytes::Piece) > kMostWaitingBytes) {
            droppedBytes_ += std::ssize(bytes);
            return;
        }
        // Of the calls that only tell the time, the last one is enough.
        if (!heard_.pieces.empty() && heard_.pieces.back().length == 0 && heard_.pieces.back().stamp.stall == 0s) {
            heard_.pieces.pop_back();
        }
        bw::append(heard_.bytes, bytes);
        heard_.pieces.push_back(piece);
    }

    void work(const std::stop_token& stop) {
        std::condition_variable_any pause;
        for (bool isLast = false; !isLast;) {
            std::unique_lock lock(heardMutex_);
            pause.wait_for(lock, stop, 20ms, [] { return false; });
            isLast = stop.stop_requested();
            const HeardBytes batch = std::exchange(heard_, {});
            lock.unlock();

            ByteView rest = batch.bytes;
            for (const HeardBytes::Piece& piece : batch.pieces) {
                ear_->hear(std::exchange(rest, rest.subspan(piece.length)).first(piece.length), piece.stamp);
            }
            if (isLast) {
                ear_->finish();
            }
            publish();
        }
    }

    void note(const capture::Packet& packet) {
        if (journal_) {
            journal_->note(packet);
        }
        const capture::Telegram telegram = analyser_.note(packet);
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

    void publish() {
        const Result<> recorded = recording_ ? recording_->flush() : Result<>();
        const Result<> logged = journal_ ? journal_->flush() : Result<>();
        const capture::Store kept = std::exchange(kept_, capture::Store());
        const std::scoped_lock lock(mutex_);
        for (std::int64_t position = kept.begin(); position < kept.end(); ++position) {
            news_.telegrams.append(kept.at(position));
        }
        news_.statistics = analyser_.statistics();
        news_.droppedBytes = droppedBytes_;
        news_.kept = keptCount_;
        news_.hits = trigger_.hits();
        news_.recording = recording_ ? recorded : news_.recording;
        news_.log = logged;
    }

    // These members belong to the worker thread.
    capture::Trigger trigger_;
    Settings settings_;
    std::shared_ptr<void> awake_; ///< also while the adapter is lost
    std::optional<Recording> recording_;
    std::optional<Ear> ear_;
    std::optional<Journal> journal_;
    capture::Analyser analyser_;
    capture::Store kept_;
    std::int64_t keptCount_ = 0;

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
    if (!log) {
        findings.push_back({Severity::Error, Rule::LogFailed, log.error().message});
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
