#pragma once

#include "ui/common/page.h"
#include "ui/common/trend.h"
#include "ui/io/io_rows.h"

class QLineEdit;
class QPushButton;
class QTreeView;

namespace bw::ui {

class MasterBar;
class MessageList;
class OnlineController;

/// The I/O monitor: the slaves' live data, as their master or beside it.
class IoPage : public Page {
    Q_OBJECT

public:
    IoPage(Document& document, OnlineController& online);

    QString helpTopic() const override { return "dp.md"; }
    bool closesWithProject() const override { return true; }

signals:
    /// Asks the window to connect with this as our own address.
    void connectionWanted(int address);

private:
    ByteView dataOf(const core::IoRange& range) const;
    void fill(Row& row, const IoItem& item) const;
    void showValues();
    void showChosen();
    void write();
    void toggleActive();

    Document& document_;
    OnlineController& online_;
    MasterBar* bar_;
    RowModel* model_;
    QTreeView* view_;
    Trend* trend_;
    Trend::Samples samples_;
    QLineEdit* value_;
    QPushButton* write_;
    QPushButton* activate_;
    MessageList* outcome_;
};

} // namespace bw::ui
