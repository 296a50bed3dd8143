#pragma once

#include "core/online/fms_jobs.h"
#include "ui/online/online_controller.h"

namespace bw::ui {

/// The running FMS station as the monitor's panes share it: its state, the chosen CREF, and the way to ask.
class FmsMonitor : public QObject {
    Q_OBJECT

public:
    FmsMonitor(Document& document, OnlineController& online, QWidget* page);
    ~FmsMonitor() override;

    /// Shows this master while none is running.
    void setStation(std::optional<core::StationId> station);
    /// As it was when it started, or else as it is in the project. Null if none is chosen.
    const core::Station* station() const;
    /// Whether the project has changed it since.
    bool isOutdated() const;

    /// We must be online at the station's address.
    void start();
    void stop() { stop_.request_stop(); }
    bool isStarted() const { return running_.has_value(); }
    bool isReady() const { return isStarted() && !snapshot_.states.empty(); }
    const core::FmsSnapshot& snapshot() const { return snapshot_; }

    void choose(int cref);
    /// The chosen one; null if there is none.
    const lli::Entry* entry() const { return station() ? station()->fms.crl.find(cref_) : nullptr; }
    /// Of the chosen one, if the project has it.
    const core::Station* partner() const;
    const core::Project& project() const { return document_.project(); }
    const core::Connection& connection() const { return online_.connection(); }

    /// Runs a job, and tells how it went: `done` gives the words for success.
    template <class T>
    void ask(core::Procedure<T> job, std::function<QString(const T&)> done) {
        tell(core::Severity::Note, tr("Waiting for the partner…"));
        run<T>(std::move(job), this, [this, done = std::move(done)](const core::Result<T>& result) {
            tell(result ? core::Severity::Note : core::Severity::Error,
                 result ? done(*result) : result.error().message);
        });
    }
    /// The same, once the user has agreed.
    void change(const core::Change<Done>& change, const QString& done);
    /// Without a word.
    template <class T>
    void run(core::Procedure<T> job, QObject* context, std::function<void(const core::Result<T>&)> done) {
        online_.run<T>(std::move(job), context, std::move(done), {}, core::Session::Pace::RealTime);
    }
    void tell(core::Severity severity, const QString& text) { emit told({severity, {}, text}); }

signals:
    /// Anything of the above.
    void changed();
    void arrived(const bw::core::FmsNews& news);
    void told(const bw::core::Finding& outcome);

private:
    void take(const core::FmsSnapshot& snapshot);

    Document& document_;
    OnlineController& online_;
    QWidget* page_;
    std::optional<core::StationId> chosen_;
    std::optional<core::Station> running_;
    std::stop_source stop_;
    core::FmsSnapshot snapshot_;
    int cref_ = 0;
};

} // namespace bw::ui
