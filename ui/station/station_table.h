#pragma once

#include "ui/common/document.h"
#include "ui/common/page.h"

class QTableView;

namespace bw::ui {

class MessageList;
class OnlineController;
class RowModel;

/// All stations, a row each. What is typed or pasted goes to every selected row, as one step.
class StationTable : public Page {
    Q_OBJECT

public:
    StationTable(Document& document, OnlineController& online);

    QString helpTopic() const override { return "window.md#many-stations-at-once"; }
    bool editsProject() const override { return true; }

private:
    class Model;
    struct Entry {
        std::vector<core::StationId> stations;
        int column = 0;
        QString text;
    };

    void refresh();
    /// The selected stations, in the order of the view.
    QModelIndexList selectedRows() const;
    std::vector<core::StationId> selectedStations() const;
    void enter(const std::vector<Entry>& entries);
    void copy();
    void paste();

    Document& document_;
    OnlineController& online_;
    RowModel* model_;
    QTableView* view_;
    MessageList* outcome_;
};

} // namespace bw::ui
