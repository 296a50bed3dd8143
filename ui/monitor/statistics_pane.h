#pragma once

#include "ui/monitor/traffic.h"

#include <QWidget>

class QLabel;

namespace bw::ui {

class RowModel;
class Trend;

/// The passive live list with its counters, the figures of the bus, and their course in time.
class StatisticsPane : public QWidget {
    Q_OBJECT

public:
    StatisticsPane();

    void showTraffic(const Traffic& traffic);

private:
    QLabel* bus_;
    RowModel* stations_;
    RowModel* conversations_;
    QWidget* conversationView_;
    Trend* cycle_;
    Trend* errors_;
};

} // namespace bw::ui
