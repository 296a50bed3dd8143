#pragma once

#include "core/base/clock.h"
#include "core/captures/capture_file.h"
#include "ui/common/window_inbox.h"
#include "ui/monitor/traffic_page.h"

#include <stop_token>

namespace bw::ui {

/// The traffic in a file, which it reads on another thread.
class CapturePage : public TrafficPage {
    Q_OBJECT

public:
    /// It opens at the first telegram from `atTime` on, if that is given.
    CapturePage(const Document& document, const QString& path, std::optional<core::Instant> atTime = std::nullopt);
    ~CapturePage() override {
        stop_.request_stop();
        judging_.request_stop();
    }

signals:
    void logged(const QString& logbook);
    void failed(const QString& message);

private:
    void onNamesFound() override;
    void addToLogbook();

    WindowInbox inbox_;
    std::stop_source stop_;
    QString path_;
    std::optional<core::CaptureFacts> facts_;
    std::stop_source judging_;
};

} // namespace bw::ui
