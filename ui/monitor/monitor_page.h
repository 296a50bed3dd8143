#pragma once

#include "core/monitor/monitor.h"
#include "ui/monitor/traffic_page.h"
#include "ui/online/job.h"

#include <QTimer>

#include <stop_token>

class QPushButton;

namespace bw::ui {

class OnlineController;
class RecordingForm;

/// The traffic of the bus that we are connected to, our own included.
class MonitorPage : public TrafficPage {
    Q_OBJECT

public:
    MonitorPage(const Document& document, OnlineController& online);

    bool staysOnConnect() const override { return true; }

private:
    void start();
    void showNews(const core::Monitor::News& news);
    void showState();

    OnlineController& online_;
    RecordingForm* form_;
    QPushButton* button_;
    std::shared_ptr<core::Monitor> monitor_;
    Job listening_{online_};
    QTimer timer_;
    std::int64_t hits_ = 0;
};

} // namespace bw::ui
