#pragma once

#include "core/online/fma7_jobs.h"
#include "ui/online/online_controller.h"

namespace bw::ui {

/// The chosen station as the panes of the Management view share it: what it has told, and the way to ask it.
class ManagedStation : public QObject {
    Q_OBJECT

public:
    ManagedStation(Document& document, OnlineController& online, QWidget* page);
    ~ManagedStation() override;

    /// Empty for our own.
    void choose(std::optional<Address> address);
    Address address() const { return chosen_.value_or(online_.connection().address); }
    bool isLocal() const { return address() == online_.connection().address; }
    /// Null if the project does not have it.
    const core::Station* planned() const { return document_.project().at(address().value()); }
    Document& document() const { return document_; }
    OnlineController& online() const { return online_; }

    /// Null until it has been read.
    const core::StationReport* report() const { return report_ ? &*report_ : nullptr; }
    /// Why the report has stopped following; empty unless it has. The next `read` goes on.
    const QString& silence() const { return silence_; }
    /// Whether a job of the user's is under way. Following does not count.
    bool isBusy() const { return jobs_ > 0; }
    bool canAsk() const { return online_.isOpen() && !isBusy(); }

    void read();
    /// Reads the variables and the CRL again every second.
    void setFollowing(bool following);
    /// The same once.
    void refresh();

    /// `done` is called even if another station has been chosen since.
    template <class T>
    void run(core::Procedure<T> job, const QString& waiting, std::function<void(const core::Result<T>&)> done) {
        ++jobs_;
        tell(core::Severity::Note, waiting);
        emit changed();
        online_.run<T>(std::move(job), this, [this, done = std::move(done)](const core::Result<T>& result) {
            --jobs_;
            done(result);
            emit changed();
        });
    }
    /// Once the user has agreed. `done` gives the words for success.
    template <class T>
    void change(const core::Change<T>& change, const std::function<QString(const T&)>& done) {
        online_.afterConsent(page_, change.effect, [=, this] {
            run<T>(change.procedure, tr("Waiting for the station…"), [=, this](const core::Result<T>& result) {
                tell(result ? core::Severity::Note : core::Severity::Error,
                     result ? done(*result) : result.error().message);
                refresh();
            });
        });
    }
    void tell(core::Severity severity, const QString& text) { emit told({{severity, {}, text}}); }

signals:
    /// Anything of the above, or the project.
    void changed();
    void told(const bw::core::Findings& outcome);

private:
    void forget();

    Document& document_;
    OnlineController& online_;
    QWidget* page_;
    std::optional<Address> chosen_;
    std::optional<core::StationReport> report_;
    int generation_ = 0; ///< counts the choices, so that a late report is known as such
    int jobs_ = 0;
    bool refreshing_ = false;
    QString silence_;
    std::stop_source reading_;
    QTimer timer_;
};

} // namespace bw::ui
