#include "ui/fms_monitor/fms_monitor.h"

#include "core/compile/crl_as_read.h"
#include "core/edit/crl_upload.h"
#include "core/fma7/stored_crl.h"

#include <QWidget>

namespace bw::ui {

FmsMonitor::FmsMonitor(Document& document, OnlineController& online, QWidget* page)
    : QObject(page), document_(document), serving_(online), job_(online, page, tr("Waiting for the partner…")) {
    connect(&document_, &Document::changed, this, &FmsMonitor::changed);
}

void FmsMonitor::setStation(std::optional<core::StationId> station) {
    if (std::exchange(chosen_, station) != station) {
        emit changed();
    }
}

const core::Station* FmsMonitor::station() const {
    if (running_) {
        return &*running_;
    }
    return chosen_ ? project().find(*chosen_) : nullptr;
}

bool FmsMonitor::isOutdated() const {
    const core::Station* now = running_ ? project().find(running_->id) : nullptr;
    return running_ && (!now || now->fms != running_->fms);
}

void FmsMonitor::choose(int cref) {
    if (std::exchange(cref_, cref) != cref) {
        emit changed();
    }
}

const core::Station* FmsMonitor::partner() const {
    if (!entry()) {
        return nullptr;
    }
    const auto state = snapshot_.states.find(cref_);
    const auto connected = state == snapshot_.states.end() ? std::nullopt : state->second.partner;
    return project().at(connected.value_or(entry()->remoteAddress));
}

void FmsMonitor::start() {
    constexpr std::size_t kMostWaitingNews = 10'000;
    running_ = *station();
    emit changed();
    const auto news =
        serving_.feed<core::FmsNews>([this](const core::FmsNews& item) { emit arrived(item); }, kMostWaitingNews);
    const auto snapshots = serving_.feed<core::FmsSnapshot>(
        [this](const core::FmsSnapshot& snapshot) { take(snapshot); }, core::Inbox::kNewestOnly);
    const auto end = [this](const core::Result<>& ended) {
        running_.reset();
        snapshot_ = {};
        emit changed();
        const bool failed = !ended && ended.error().kind != core::Error::Kind::Cancelled;
        job_.tell(failed ? findingsOf(ended.error()) : noteOf(tr("Stopped. All connections are closed.")));
    };
    serving_.start<void>([=](const core::Online& online) { return serveFms(online, news, snapshots); }, end,
                         core::Pace::RealTime);
}

void FmsMonitor::take(const core::FmsSnapshot& snapshot) {
    if (isReady() && snapshot.crl != snapshot_.crl) {
        running_->fms = withCrl(*running_, core::asRead(snapshot.crl, true));
    }
    snapshot_ = snapshot;
    emit changed();
}

void FmsMonitor::send(const std::function<core::Change<>(const core::FmsCaller&)>& make, const QString& success) {
    // The running CRL may be older than the project's, or have been loaded through FMA7.
    core::Project shown = project();
    std::erase_if(shown.stations, [this](const core::Station& other) {
        return other.id == running_->id || other.address == running_->address;
    });
    shown.stations.push_back(*running_);
    job_.change(make({Address(running_->address), shown}), [success] { return noteOf(success); }, core::Pace::RealTime);
}

} // namespace bw::ui
