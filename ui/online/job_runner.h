#pragma once

#include "ui/online/online_controller.h"

#include <QWidget>

class QProgressBar;
class QPushButton;

namespace bw::ui {

class MessageList;

/// Runs a page's jobs on the bus, one at a time, and shows their progress and how they went.
class JobRunner : public QWidget {
    Q_OBJECT

public:
    explicit JobRunner(OnlineController& online);
    ~JobRunner() override;

    bool canRun() const { return online_.isOpen() && !isBusy(); }
    bool isBusy() const { return running_.has_value(); }

    /// `done` gives what to say; a failure says itself.
    template <class T>
    void run(core::Procedure<T> job, std::function<core::Findings(const T&)> done, core::Session::Pace pace = {}) {
        if (!canRun()) {
            return;
        }
        tell({});
        setRunning(online_.run<T>(
            std::move(job), this,
            [this, done = std::move(done)](const core::Result<T>& result) {
                setRunning(std::nullopt);
                tell(result ? done(*result) : findingsOf(result.error()));
            },
            progress(), pace));
    }

    /// Once the user has agreed.
    template <class T>
    void change(const core::Change<T>& change, std::function<core::Findings(const T&)> done) {
        online_.afterConsent(this, change.effect,
                             [this, job = change.procedure, done = std::move(done)] { run<T>(job, done); });
    }

    void tell(const core::Findings& findings);
    static core::Findings note(const QString& text) { return {{core::Severity::Note, {}, text}}; }
    static core::Findings findingsOf(const core::Error& error);

signals:
    /// Whether it can run a job.
    void changed();

private:
    void setRunning(std::optional<std::stop_source> job);
    fdl::Progress progress();
    void refresh();

    OnlineController& online_;
    MessageList* messages_;
    QWidget* hint_;
    QProgressBar* progress_;
    QPushButton* cancel_;
    std::optional<std::stop_source> running_;
};

} // namespace bw::ui
