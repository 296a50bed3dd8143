#pragma once

#include "core/devices/gsd_check.h"
#include "ui/common/window_inbox.h"

#include <QWidget>

class QProgressBar;

namespace bw::ui {

/// Shows the progress of work on many files, and lets the user cancel it. It is hidden while no work runs.
class BatchBar : public QWidget {
    Q_OBJECT

public:
    BatchBar();
    /// Stops the work.
    ~BatchBar() override;

    core::Batch start();
    void finish();

private:
    QProgressBar* progress_;
    WindowInbox inbox_;
    std::stop_source stop_;
    int running_ = 0;
};

} // namespace bw::ui
