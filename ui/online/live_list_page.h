#pragma once

#include "ui/common/page.h"

class QLabel;
class QPushButton;
class QTableView;

namespace bw::ui {

class Document;
class LiveListModel;
class MessageList;
class OnlineController;

/// Every address of the bus at a glance, and beside it what the chosen one has to say.
class LiveListPage : public Page {
    Q_OBJECT

public:
    LiveListPage(Document& document, OnlineController& online);

    QString helpTopic() const override { return "window.md#going-online"; }

signals:
    void diagnosisRequested(int address);

private:
    QLayout* makeLegend();
    void refresh();
    void showDetails();
    QString summary() const;

    Document& document_;
    OnlineController& online_;
    LiveListModel* model_;
    QTableView* grid_;
    QLabel* summary_;
    QPushButton* scan_;
    QLabel* title_;
    QLabel* state_;
    MessageList* messages_;
    QPushButton* diagnose_;
};

} // namespace bw::ui
