#pragma once

#include "ui/common/page.h"
#include "ui/online/job.h"

class QTabWidget;

namespace bw::ui {

class OnlineController;
class RowModel;

/// Our own station: its lamps, bus parameters and counters, and the test of its adapter.
class DevicePage : public Page {
    Q_OBJECT

public:
    explicit DevicePage(OnlineController& online);

    void showAdapterTest();
    void showHardwareCheck();

    QString helpTopic() const override;

private:
    QWidget* makeStateTab();
    QWidget* makeTestTab();
    void test();
    void refresh();

    OnlineController& online_;
    Job job_;
    QTabWidget* tabs_;
    RowModel* lamps_;
    RowModel* values_;
    RowModel* services_;
    RowModel* facts_;
    RowModel* rates_;
};

} // namespace bw::ui
