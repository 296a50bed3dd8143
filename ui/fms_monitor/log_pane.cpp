#include "ui/fms_monitor/log_pane.h"

#include "core/base/text.h"
#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"

#include <QGridLayout>
#include <QHeaderView>
#include <QPushButton>
#include <QScrollBar>
#include <QTime>
#include <QTreeView>

namespace bw::ui {

LogPane::LogPane(FmsMonitor& monitor)
    : model_(new RowModel({tr("Time"), tr("CREF"), tr("What")}, this)), table_(new QTreeView), summary_(textLabel()) {
    setUpList(*table_, model_, tr("Reports, events and indications"));
    table_->setObjectName("fmsLog");
    table_->header()->setResizeContentsPrecision(0); // only what is in view, as rows may come quickly
    auto* clear = new QPushButton(tr("Empty the list"));
    auto* grid = new QGridLayout(this);
    grid->addWidget(table_, 0, 0, 1, 2);
    grid->addWidget(summary_, 1, 0);
    grid->addWidget(clear, 1, 1);
    grid->setColumnStretch(0, 1);

    connect(&monitor, &FmsMonitor::arrived, this, &LogPane::add);
    connect(clear, &QPushButton::clicked, this, [this] {
        model_->setRows({});
        counts_.clear();
        showCounts();
    });
    showCounts();
}

void LogPane::add(const core::FmsNews& news) {
    constexpr int kMostRows = 2000;
    const bool following = table_->verticalScrollBar()->value() == table_->verticalScrollBar()->maximum();
    model_->addRow({{},
                    {QTime::currentTime().toString(Qt::ISODateWithMs), core::toText(news.indication.cref), news.text},
                    iconOf(news.severity),
                    news.text});
    if (model_->rowCount() > kMostRows) {
        model_->removeRows(0, kMostRows / 10);
    }
    if (following && isVisible()) {
        table_->scrollToBottom();
    }
    ++counts_[news.indication.kind];
    showCounts();
}

void LogPane::showCounts() {
    using enum core::FmsNews::Kind;
    summary_->setText(core::compose(
        tr("Reports: %1   Events: %2   FDL data: %3   Reads: %4   Writes: %5   Queries: %6   Opened: %7   Closed: %8"),
        counts_[Report], counts_[Event], counts_[Data], counts_[Read], counts_[Write], counts_[Query], counts_[Opened],
        counts_[Closed]));
}

} // namespace bw::ui
