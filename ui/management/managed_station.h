#pragma once

#include "core/fma7/services.h"
#include "ui/online/online_controller.h"

namespace bw::ui {

/// The chosen station as the panes of the Management view share it: what it has told, and the way to ask it.
class ManagedStation : public QObject {
    Q_OBJECT

public:
    ManagedStation(Document& document, OnlineController& online, QWidget* page);

    /// Chooses the station to manage. No address means our own station.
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
    /// For what the user has asked for. Following has a job of its own.
    Job& job() { return job_; }

    void read();
    /// Reads the variables and the CRL again every second.
    void setFollowing(bool following);
    /// Reads the variables and the CRL again, once.
    void refresh();

signals:
    /// The choice, the report, the state of the job or the project has changed.
    void changed();

private:
    void forget();

    Document& document_;
    OnlineController& online_;
    QWidget* page_;
    std::optional<Address> chosen_;
    std::optional<core::StationReport> report_;
    int generation_ = 0; ///< counts the choices, so that a late report is known as such

    QString silence_;
    Job job_;
    Job following_;
    QTimer timer_;
};

} // namespace bw::ui
