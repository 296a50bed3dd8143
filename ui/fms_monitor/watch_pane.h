#pragma once

#include "ui/common/trend.h"
#include "ui/fms_monitor/fms_monitor.h"

class QTreeView;

namespace bw::ui {

class RowModel;

/// Objects that are read again and again, and the trend of the selected one.
class WatchPane : public QWidget {
    Q_OBJECT

public:
    explicit WatchPane(FmsMonitor& monitor);

    void add(const core::FmsTarget& target, const QString& name);

private:
    struct Watched {
        core::FmsTarget target;
        QString name;
        QString value{}; ///< or why there is none
        bool failed = false;
        Trend::Samples samples{};
        std::unique_ptr<Job> job{}; ///< null while the station is not running
    };

    /// Gives each object a watch of its own while the station runs, so that a slow partner holds up no other.
    void updateWatches();
    void take(Watched& watched, const core::Result<core::FmsReading>& reading);
    void refresh();
    void showTrend();
    int selected() const;

    FmsMonitor& monitor_;
    std::map<int, Watched> watched_; ///< by a number that counts up
    int count_ = 0;
    std::chrono::milliseconds interval_{500};
    RowModel* model_;
    QTreeView* table_;
    Trend* trend_;
};

} // namespace bw::ui
