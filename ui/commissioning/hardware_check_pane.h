#pragma once

#include "core/report/hardware_check.h"
#include "ui/online/job.h"

#include <QWidget>

class QPlainTextEdit;

namespace bw::ui {

class RowModel;

/// Runs the hardware check, shows what a bug report would hold, and saves that.
class HardwareCheckPane : public QWidget {
    Q_OBJECT

public:
    HardwareCheckPane(OnlineController& online, Job& job);

private:
    void present(const core::HardwareCheck& check);
    void save();

    OnlineController& online_;
    Job& job_;
    RowModel* steps_;
    QPlainTextEdit* contents_;
    QWidget* save_;
    std::vector<core::HardwareCheck::File> files_;
};

} // namespace bw::ui
