#pragma once

#include "core/fms/services.h"
#include "ui/online/online_controller.h"

namespace bw::ui {

/// The running FMS station as the monitor's panes share it: its state, the chosen CREF, and the way to ask.
class FmsMonitor : public QObject {
    Q_OBJECT

public:
    FmsMonitor(Document& document, OnlineController& online, QWidget* page);

    /// Shows this master while none is running.
    void setStation(std::optional<core::StationId> station);
    /// The master that we stand in for: as it was at the start, or else as it is in the project. Null if none is
    /// chosen.
    const core::Station* station() const;
    /// Whether the project has changed it since.
    bool isOutdated() const;

    /// We must be online at the station's address.
    void start();
    void stop() { serving_.stop(); }
    bool isStarted() const { return running_.has_value(); }
    bool isReady() const { return isStarted() && !snapshot_.states.empty(); }
    const core::FmsSnapshot& snapshot() const { return snapshot_; }

    void choose(int cref);
    /// The entry of the chosen CREF; null if there is none.
    const lli::Entry* entry() const { return station() ? station()->fms.crl.find(cref_) : nullptr; }
    /// The station at the other end of the chosen CREF; null if the project lacks it.
    const core::Station* partner() const;
    const core::Project& project() const { return document_.project(); }
    /// For the user's requests to a partner. It also tells the page's messages.
    Job& job() { return job_; }
    /// Proposes the change that `make` gives, and says `success` once it has been sent.
    void send(const std::function<core::Change<>(const core::FmsCaller&)>& make, const QString& success);

signals:
    /// The station, its state, the chosen CREF or the project has changed.
    void changed();
    void arrived(const bw::core::FmsNews& news);

private:
    void take(const core::FmsSnapshot& snapshot);

    Document& document_;
    Job serving_;
    Job job_;
    std::optional<core::StationId> chosen_;
    std::optional<core::Station> running_;

    core::FmsSnapshot snapshot_;
    int cref_ = 0;
};

} // namespace bw::ui
