#pragma once

#include "ui/fms_monitor/fms_monitor.h"

#include <QWidget>

class QLineEdit;
class QPushButton;
class QTreeView;

namespace bw::ui {

class RowModel;

/// The objects that we serve, with their present values. Setting one does not change the project.
class OwnObjectsPane : public QWidget {
    Q_OBJECT

public:
    explicit OwnObjectsPane(FmsMonitor& monitor);

private:
    const core::FmsObject* selected() const;
    void refresh();
    void enable();

    FmsMonitor& monitor_;
    RowModel* model_;
    QTreeView* table_;
    QLineEdit* value_;
    QPushButton* set_;
    QPushButton* send_;
    std::uint8_t eventNumber_ = 0;
};

} // namespace bw::ui
