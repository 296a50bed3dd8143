#pragma once

#include "core/recover/adoption.h"
#include "ui/common/page.h"
#include "ui/online/job.h"

class QLabel;
class QPushButton;
class QSpinBox;
class QTabWidget;

namespace bw::ui {

class Document;
class OnlineController;
class ProposalPane;
class RowModel;

/// Makes a project of a bus, sets the project against the bus, and gives a new device its address.
class ScanPage : public Page {
    Q_OBJECT

public:
    ScanPage(Document& document, OnlineController& online);

    void scan();
    void compare();
    /// What was found elsewhere: in a master, or in a capture.
    void showFound(const core::FoundBus& bus);

    QString helpTopic() const override { return "dp.md"; }

private:
    QWidget* makeNewDeviceBar();
    void showNewDevice();

    Document& document_;
    OnlineController& online_;
    Job job_;
    QTabWidget* tabs_;
    ProposalPane* proposal_;
    RowModel* differences_;
    QLabel* advice_;
    QSpinBox* newAddress_;
    QWidget* newDevice_;
};

} // namespace bw::ui
