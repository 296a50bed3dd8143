#pragma once

#include "ui/common/page.h"

class QComboBox;
class QLabel;
class QPushButton;

namespace bw::ui {

class Document;
class ManagedStation;
class OnlineController;
class RowModel;

/// FMA7 for any station, and for our own.
class ManagementPage : public Page {
    Q_OBJECT

public:
    ManagementPage(Document& document, OnlineController& online);

    /// No address means our own station.
    void showStation(std::optional<int> address);

    QString helpTopic() const override { return "fma7.md"; }
    bool closesWithProject() const override { return true; }

private:
    QLayout* makeHead();
    QWidget* makeIdentity();
    void listStations(std::optional<int> chosen);
    std::optional<int> chosen() const;
    void refresh();
    void showReport();
    QString hintText() const;

    ManagedStation* station_;
    QComboBox* choice_;
    QPushButton* read_;
    QPushButton* reset_;
    QLabel* hint_;
    QLabel* caveat_;
    RowModel* identities_;
    RowModel* characteristics_;
    RowModel* saps_;
};

} // namespace bw::ui
