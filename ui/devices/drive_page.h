#pragma once

#include "core/profiles/drive/status.h"
#include "ui/common/page.h"
#include "ui/online/job.h"

class QCheckBox;
class QPushButton;
class QSpinBox;

namespace bw::ui {

class Document;
class DriveParametersPane;
class RowModel;
class StateDiagram;
class StationBox;

/// A drive: its state and why it does not run, its identity and faults, and its parameters.
class DrivePage : public Page {
    Q_OBJECT

public:
    DrivePage(Document& document, OnlineController& online);

    /// Falls back on the project's first drive.
    void showStation(int address);

    QString helpTopic() const override { return "devices.md#drives"; }
    bool staysOnConnect() const override { return true; }

private:
    QWidget* makeStateTab();
    core::DriveAccess access() const;
    void listen();
    void showWords(const std::optional<core::DriveWords>& words);
    void readStatus();
    void enable();

    Document& document_;
    OnlineController& online_;
    Job job_;
    std::optional<Job> listening_;
    StationBox* slave_;
    QSpinBox* object_;
    QSpinBox* slot_;
    QCheckBox* pkw_;
    StateDiagram* diagram_;
    MessageList* causes_;
    RowModel* bits_;
    RowModel* facts_;
    QPushButton* readStatus_;
    DriveParametersPane* parameters_;
};

} // namespace bw::ui
