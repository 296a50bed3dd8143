#include "ui/management/managed_station.h"

#include <QWidget>

namespace bw::ui {

using core::Online;
using core::StationReport;

ManagedStation::ManagedStation(Document& document, OnlineController& online, QWidget* page)
    : QObject(page),
      document_(document),
      online_(online),
      page_(page),
      job_(online, page, tr("Waiting for the station…")),
      following_(online) {
    timer_.setInterval(std::chrono::seconds(1));
    connect(&timer_, &QTimer::timeout, this, [this] {
        // Only the user's own click makes us enter a ring.
        if (page_->isVisible() && silence_.isEmpty() && !following_.isRunning() && !job_.isRunning() &&
            (isLocal() || online_.isInRing())) {
            refresh();
        }
    });
    connect(&job_, &Job::changed, this, [this, wasRunning = false]() mutable {
        if (std::exchange(wasRunning, job_.isRunning()) != job_.isRunning()) {
            emit changed();
        }
    });
    connect(&document_, &Document::changed, this, &ManagedStation::changed);
    connect(&online_, &OnlineController::stateChanged, this, [this, wasOpen = online_.isOpen()]() mutable {
        if (std::exchange(wasOpen, online_.isOpen()) != online_.isOpen()) {
            forget();
        }
    });
}

void ManagedStation::choose(std::optional<Address> address) {
    if (std::exchange(chosen_, address) != address) {
        job_.tell({});
        forget();
    }
}

void ManagedStation::forget() {
    ++generation_;
    following_.stop();
    report_.reset();
    silence_.clear();
    emit changed();
    if (online_.isOpen() && (isLocal() || online_.isInRing() || online_.connection().isSimulated())) {
        read();
    }
}

void ManagedStation::read() {
    job_.tell(noteOf(tr("Reading…")));
    job_.start<StationReport>(
        [station = address()](const Online& online) { return readStation(online, station, StationReport::Everything); },
        [this, generation = generation_](const core::Result<StationReport>& read) {
            if (generation == generation_) {
                silence_.clear();
                report_ = read ? std::optional(*read) : std::nullopt;
                job_.tell(read ? core::Findings() : findingsOf(read.error()));
                emit changed();
            }
        });
}

void ManagedStation::setFollowing(bool following) {
    if (following) {
        timer_.start();
    } else {
        timer_.stop();
    }
}

void ManagedStation::refresh() {
    if (!report_ || !online_.isOpen()) {
        return;
    }
    following_.start<StationReport>(
        [station = address()](const Online& online) {
            return readStation(online, station, StationReport::Variables | StationReport::Crl);
        },
        [this, generation = generation_](const core::Result<StationReport>& read) {
            if (generation != generation_ || !report_) {
                return;
            }
            silence_ = read ? QString() : read.error().message;
            if (read) {
                report_->values = read->values;
                report_->crl = read->crl;
            }
            emit changed();
        },
        core::Pace::RealTime);
}

} // namespace bw::ui
