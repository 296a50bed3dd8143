#pragma once

#include "ui/common/page.h"

#include <map>

class QComboBox;
class QLabel;
class QPushButton;
class QTreeView;

namespace bw::ui {

class Document;
class FmsMonitor;
class OnlineController;
class RowModel;

/// The FMS monitor: we stand in for one of the project's masters, and work with its connections.
class FmsPage : public Page {
    Q_OBJECT

public:
    FmsPage(Document& document, OnlineController& online);

    QString helpTopic() const override { return "fms.md#the-fms-monitor"; }
    bool closesWithProject() const override { return true; }

signals:
    /// Asks the window to connect with this as our own address.
    void connectionWanted(int address);

private:
    QLayout* makeHead();
    QLayout* makeConnections();
    QWidget* makeTabs();
    void listStations();
    void toggle();
    void startIfConnected();
    void refresh();
    QString hintText() const;

    Document& document_;
    OnlineController& online_;
    FmsMonitor* monitor_;
    QComboBox* station_;
    QPushButton* startStop_;
    QLabel* hint_;
    QLabel* caveat_;
    RowModel* model_;
    QTreeView* connections_;
    std::map<QString, QPushButton*> buttons_;
    std::map<int, int> arrivals_; ///< by CREF
    bool startWanted_ = false;
};

} // namespace bw::ui
