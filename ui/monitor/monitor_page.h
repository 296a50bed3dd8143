#pragma once

#include "ui/monitor/traffic_page.h"

#include <QTimer>

#include <stop_token>

class QPushButton;

namespace bw::core {
class Monitor;
}

namespace bw::ui {

class OnlineController;
class RecordingForm;

/// The traffic of the bus that we are connected to, our own included.
class MonitorPage : public TrafficPage {
    Q_OBJECT

public:
    MonitorPage(const Document& document, OnlineController& online);
    ~MonitorPage() override { stop_.request_stop(); }

private:
    void start();
    void takeNews();
    void showState();

    OnlineController& online_;
    RecordingForm* form_;
    QPushButton* button_;
    std::shared_ptr<core::Monitor> monitor_;
    std::stop_source stop_;
    QTimer timer_;
    std::int64_t hits_ = 0;
};

} // namespace bw::ui
