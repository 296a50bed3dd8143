#include "ui/management/managed_station.h"

#include <QWidget>

namespace bw::ui {

using core::Online;
using core::StationReport;

ManagedStation::ManagedStation(Document& document, OnlineController& online, QWidget* page)
    : QObject(page), document_(document), online_(online), page_(page) {
    timer_.setInterval(std::chrono::seconds(1));
    connect(&timer_, &QTimer::timeout, this, [this] {
        // Only the user's own click makes us enter a ring.
        if (page_->isVisible() && silence_.isEmpty() && !refreshing_ && !isBusy() &&
            (isLocal() || online_.isInRing())) {
            refresh();
        }
    });
    connect(&document_, &Document::changed, this, &ManagedStation::changed);
    connect(&online_, &OnlineController::stateChanged, this, [this, wasOpen = online_.isOpen()]() mutable {
        if (std::exchange(wasOpen, online_.isOpen()) != online_.isOpen()) {
            forget();
        }
    });
}

ManagedStation::~ManagedStation() {
    reading_.request_stop();
}

void ManagedStation::choose(std::optional<Address> address) {
    if (std::exchange(chosen_, address) != address) {
        emit told({});
        forget();
    }
}

void ManagedStation::forget() {
    ++generation_;
    reading_.request_stop();
    report_.reset();
    silence_.clear();
    emit changed();
    if (online_.isOpen() && (isLocal() || online_.isInRing() || online_.connection().isSimulated())) {
        read();
    }
}

void ManagedStation::read() {
    run<StationReport>(
        [station = address()](const Online& online) { return readStation(online, station, StationReport::Everything); },
        tr("Reading…"),
        [this, generation = generation_](const core::Result<StationReport>& read) {
            if (generation == generation_) {
                silence_.clear();
                report_ = read ? std::optional(*read) : std::nullopt;
                emit told(read ? core::Findings() : core::Findings{{.message = read.error().message}});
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
    refreshing_ = true;
    reading_ = online_.run<StationReport>(
        [station = address()](const Online& online) {
            return readStation(online, station, StationReport::Variables | StationReport::Crl);
        },
        this,
        [this, generation = generation_](const core::Result<StationReport>& read) {
            refreshing_ = false;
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
        {}, core::Session::Pace::RealTime);
}

} // namespace bw::ui
