#pragma once

#include "core/monitor/monitor.h"

#include <QWidget>

class QLineEdit;
class QSpinBox;

namespace bw::ui {

class ExpressionEdit;

/// What the monitor keeps, and where.
class RecordingForm : public QWidget {
    Q_OBJECT

public:
    RecordingForm();

    /// Empty while an expression has a mistake.
    std::optional<core::Monitor::Settings> settings() const;

private:
    ExpressionEdit* trigger_;
    QSpinBox* before_;
    QSpinBox* after_;
    ExpressionEdit* filter_;
    QLineEdit* path_;
    QSpinBox* megabytes_;
    QSpinBox* files_;
};

} // namespace bw::ui
