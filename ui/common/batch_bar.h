#pragma once

#include "core/devices/gsd_check.h"
#include "ui/common/window_inbox.h"

#include <QWidget>

class QProgressBar;

namespace bw::ui {

/// The progress of work on many files, with a way to cancel it. It shows only while there is some.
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
