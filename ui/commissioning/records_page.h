#pragma once

#include "core/dp/records.h"
#include "ui/common/page.h"
#include "ui/online/job.h"

class QCheckBox;
class QLineEdit;
class QPushButton;
class QSpinBox;

namespace bw::ui {

class Document;
class OnlineController;
class RowModel;
class StationBox;

/// DP-V1: a slave's records, and the inventory of all devices.
class RecordsPage : public Page {
    Q_OBJECT

public:
    RecordsPage(Document& document, OnlineController& online);

    void showStation(int address);

    QString helpTopic() const override { return "dp.md"; }

private:
    QWidget* makeRecordsTab();
    QWidget* makeInventoryTab();
    core::RecordAccess access() const;
    void read(bool again);
    void write();
    void log(const core::RecordAccess& access, const QString& what, const Bytes& data);
    void readInventory(std::optional<Address> slave);
    void enable();

    Document& document_;
    OnlineController& online_;
    Job job_;
    StationBox* slave_;
    QSpinBox* slot_;
    QSpinBox* index_;
    QSpinBox* length_;
    QCheckBox* asClass1_;
    QLineEdit* data_;
    RowModel* log_;
    RowModel* inventory_;
    std::vector<QStringList> inventoryRows_;
    QList<QPushButton*> buttons_;
    QPushButton* export_ = nullptr;
};

} // namespace bw::ui
