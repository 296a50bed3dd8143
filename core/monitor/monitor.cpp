#include "core/monitor/monitor.h"

#include "core/base/files.h"
#include "core/base/system.h"
#include "core/base/text.h"
#include "core/monitor/observer.h"
#include "core/session/line.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace bw::core {
namespace {

using namespace std::chrono_literals;

/// About twenty seconds of a saturated bus at 12 Mbit/s.
constexpr std::size_t kMostWaitingBytes = std::size_t{64} * kMegabyte;

/// What the bus's thread has handed over.
struct Handover {
    capture::Store telegrams{};
    std::vector<Faults> changes{};
    std::shared_ptr<const capture::Statistics> statistics{};
    std::shared_ptr<const Faults> faults{};
    std::int64_t droppedBytes = 0;
};

class ThreadedMonitor final : public Monitor {
public:
    ThreadedMonitor(Settings settings, std::optional<Recording> recording)
        : trigger_(settings.trigger), settings_(std::move(settings)), recording_(std::move(recording)) {
        news_.telegrams = capture::Store(kMostWaitingBytes);
        if (settings_.log) {
            journal_.emplace(settings_.log);
        }
    }
    ThreadedMonitor(const ThreadedMonitor&) = delete;
    ThreadedMonitor& operator=(const ThreadedMonitor&) = delete;
    ~ThreadedMonitor() override { ThreadedMonitor::finish(); }

    Task<Result<>> listen(Online online, std::optional<std::chrono::milliseconds> time) override {
        Link& link = online.link;
        Observer& observer = Observer::of(link);
        const bool writes = (settings_.log || settings_.recording) && !link.line().simulation();
        awake_ = writes ? keepAwake() : nullptr;
        begin(link, observer);
        {
            const auto listening = subscribeTo(observer);
            co_await link.until([&] { return online.stop.stop_requested(); }, time);
        }
        if (!settings_.outlastsListening) {
            observer.diagnosis()->analyser().finish();
        }
        co_await observer.awaitNames();
        handOverState(observer);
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
            const bool wasLost = cause.kind != Error::Kind::Cancelled;
            journal_->interrupt(wasLost ? FaultKind::PortLost : FaultKind::LogGap, wasLost ? cause.message : QString());
            noteLogged(journal_->flush());
        }
    }

    void finish() override {
        const std::scoped_lock lock(finishMutex_);
        worker_ = {};
        awake_.reset();
        recording_.reset();
        if (journal_) {
            noteLogged(journal_->finish());
            journal_.reset();
            settings_.log = nullptr; // Another program may now keep that logbook.
        }
    }

private:
    void pause() {
        const std::scoped_lock lock(finishMutex_);
        worker_ = {};
    }

    void begin(Link& link, Observer& observer) {
        const std::scoped_lock finishLock(finishMutex_);
        worker_ = {};
        if (diagnosis_ && !settings_.outlastsListening) {
            observer.continueWith(diagnosis_);
        } else if (settings_.countsAfresh) {
            observer.diagnosis()->analyser().restartCounting();
        }
        diagnosis_ = observer.diagnosis();
        revision_ = diagnosis_->revision();
        if (journal_) {
            journal_->beginListening(diagnosis_->faults());
        }
        const std::scoped_lock lock(mutex_);
        news_.uncertainty = link.line().latency;
        worker_ = std::jthread(std::bind_front(&ThreadedMonitor::work, this));
    }

    std::shared_ptr<Observer::Listener> subscribeTo(Observer& observer) {
        return observer.listen(
            {std::bind_front(&ThreadedMonitor::handOver, this), [this, &observer] { handOverState(observer); }});
    }

    void handOver(const capture::Telegram& telegram) {
        const std::scoped_lock lock(handoverMutex_);
        if (handover_.telegrams.memory() > kMostWaitingBytes) {
            handover_.droppedBytes += std::ssize(telegram.raw);
        } else {
            handover_.telegrams.append(telegram);
        }
    }

    void handOverState(Observer& observer) {
        auto statistics = observer.traffic();
        auto faults = observer.faults();
        Faults changes = diagnosis_->faults(std::exchange(revision_, diagnosis_->revision()));
        const std::scoped_lock lock(handoverMutex_);
        handover_.statistics = std::move(statistics);
        handover_.faults = std::move(faults);
        if (!handover_.changes.empty() && handover_.changes.back().list.empty()) {
            handover_.changes.pop_back(); // It only told the time.
        }
        handover_.changes.push_back(std::move(changes));
    }

    void work(const std::stop_token& stop) {
        std::condition_variable_any pause;
        for (bool isLast = false; !isLast;) {
            std::unique_lock lock(handoverMutex_);
            pause.wait_for(lock, stop, 20ms, [] { return false; });
            isLast = stop.stop_requested();
            Handover batch = std::exchange(handover_, {});
            lock.unlock();

            capture::Store kept;
            for (std::int64_t position = batch.telegrams.begin(); position < batch.telegrams.end(); ++position) {
                note(batch.telegrams.at(position), kept);
            }
            if (journal_) {
                log(std::move(batch.changes));
            }
            publish(batch, kept);
        }
    }

    void note(const capture::Telegram& telegram, capture::Store& kept) {
        if (journal_) {
            journal_->note(telegram);
        }
        trigger_.offer(telegram, [&](const capture::Telegram& passed) {
            if (!settings_.filter.matches(passed)) {
                return;
            }
            ++keptCount_;
            if (recording_) {
                recording_->write(passed);
            }
            if (settings_.keepsTelegrams) {
                kept.append(passed);
            }
        });
    }

    void log(std::vector<Faults> changes) {
        constexpr auto kWaitWithNews = 500ms;
        constexpr auto kLongestWait = 5s;
        for (Faults& change : changes) {
            journal_->note(std::move(change));
        }
        const auto now = std::chrono::steady_clock::now();
        if (now - lastFlush_ >= (journal_->waiting() > 0 ? kWaitWithNews : kLongestWait)) {
            lastFlush_ = now;
            noteLogged(journal_->flush());
        }
    }

    void noteLogged(const Result<>& logged) {
        const std::scoped_lock lock(mutex_);
        news_.log = logged;
    }

    void publish(const Handover& batch, const capture::Store& kept) {
        const Result<> recorded = recording_ ? recording_->flush() : Result<>();
        const std::scoped_lock lock(mutex_);
        for (std::int64_t position = kept.begin(); position < kept.end(); ++position) {
            news_.telegrams.append(kept.at(position));
        }
        if (batch.statistics) {
            news_.statistics = *batch.statistics;
            news_.faults = batch.faults;
        }
        news_.droppedBytes += batch.droppedBytes;
        news_.kept = keptCount_;
        news_.hits = trigger_.hits();
        if (recording_) {
            news_.recording = recorded;
        }
    }

    // These members belong to the worker thread.
    capture::Trigger trigger_;
    Settings settings_;
    std::shared_ptr<void> awake_; ///< also while the adapter is lost
    std::optional<Recording> recording_;
    std::optional<Journal> journal_;
    std::chrono::steady_clock::time_point lastFlush_;
    std::int64_t keptCount_ = 0;

    // These two belong to the bus's thread.
    std::shared_ptr<BusDiagnosis> diagnosis_;
    std::int64_t revision_ = 0;

    std::mutex handoverMutex_; ///< the only one that the bus's thread waits for
    Handover handover_;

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
