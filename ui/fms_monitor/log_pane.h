#pragma once

#include "ui/fms_monitor/fms_monitor.h"

#include <QWidget>

class QLabel;
class QTreeView;

namespace bw::ui {

class RowModel;

/// What has come in, the newest last, and how much of each kind.
class LogPane : public QWidget {
    Q_OBJECT

public:
    explicit LogPane(FmsMonitor& monitor);

private:
    void add(const core::FmsNews& news);
    void showCounts();

    std::map<core::FmsNews::Kind, int> counts_;
    RowModel* model_;
    QTreeView* table_;
    QLabel* summary_;
};

} // namespace bw::ui
