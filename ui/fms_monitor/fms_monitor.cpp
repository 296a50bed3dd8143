#include "ui/fms_monitor/fms_monitor.h"

#include "core/fma7/crl_transfer.h"

#include <QWidget>

namespace bw::ui {

FmsMonitor::FmsMonitor(Document& document, OnlineController& online, QWidget* page)
    : QObject(page), document_(document), online_(online), page_(page) {
    connect(&document_, &Document::changed, this, &FmsMonitor::changed);
}

FmsMonitor::~FmsMonitor() {
    stop();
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
    running_ = *station();
    emit changed();
    // Both come on the session's thread.
    const auto onNews = [online = &online_, self = QPointer(this)](const core::FmsNews& news) {
        online->post([self, news] {
            if (self) {
                emit self->arrived(news);
            }
        });
    };
    const auto onSnapshot = [online = &online_, self = QPointer(this)](const core::FmsSnapshot& snapshot) {
        online->post([self, snapshot] {
            if (self) {
                self->take(snapshot);
            }
        });
    };
    stop_ = online_.run<Done>([=](const core::Online& online) { return serveFms(online, onNews, onSnapshot); }, this,
                              [this](const core::Result<Done>& ended) {
                                  running_.reset();
                                  snapshot_ = {};
                                  emit changed();
                                  const bool failed = !ended && ended.error().kind != core::Error::Kind::Cancelled;
                                  tell(failed ? core::Severity::Error : core::Severity::Note,
                                       failed ? ended.error().message : tr("Stopped. All connections are closed."));
                              },
                              {}, core::Session::Pace::RealTime);
}

void FmsMonitor::take(const core::FmsSnapshot& snapshot) {
    if (isReady() && snapshot.crl != snapshot_.crl) {
        running_->fms = withCrl(*running_, core::asRead(snapshot.crl, true));
    }
    snapshot_ = snapshot;
    emit changed();
}

void FmsMonitor::change(const core::Change<Done>& change, const QString& done) {
    online_.afterConsent(page_, change.effect,
                         [=, this] { ask<Done>(change.procedure, [done](Done) { return done; }); });
}

} // namespace bw::ui
