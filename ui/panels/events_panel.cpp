#include "ui/panels/finding_panels.h"

#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"
#include "ui/online/online_controller.h"

#include <QScrollBar>
#include <QTime>

namespace bw::ui {

ProblemsPanel::ProblemsPanel(Document& document, OnlineController& online)
    : document_(document), online_(online), model_(new RowModel({tr("Where"), tr("Problem")}, this)) {
    setObjectName("problems");
    setUpList(*this, model_, tr("Problems"));
    setHeaderHidden(true);
    connect(this, &QTreeView::activated, this, [this](const QModelIndex& index) {
        const core::Finding finding = findings_.at(index.row());
        if (std::cmp_less(index.row(), fromBus_)) {
            emit busProblemChosen(finding);
        } else {
            emit projectProblemChosen(finding);
        }
    });
    connect(&document_, &Document::changed, this, &ProblemsPanel::refresh);
    connect(&online_, &OnlineController::liveListChanged, this, &ProblemsPanel::refresh);
}

void ProblemsPanel::refresh() {
    findings_ = online_.findings();
    fromBus_ = findings_.size();
    append(findings_, document_.findings());
    std::vector<Row> rows;
    for (const core::Finding& finding : findings_) {
        rows.push_back({QString::number(rows.size()),
                        {rows.size() < fromBus_ ? tr("Bus") : tr("Project"), finding.fullText()},
                        iconOf(finding.severity),
                        finding.fullText()});
    }
    model_->setRows(rows);
    emit countChanged(static_cast<int>(rows.size()));
}

EventsPanel::EventsPanel() : model_(new RowModel({tr("Time"), tr("Event")}, this)) {
    setObjectName("events");
    setUpList(*this, model_, tr("Events"));
    setHeaderHidden(true);
}

void EventsPanel::add(const core::Finding& finding) {
    constexpr int kKept = 2000;
    const bool atEnd = verticalScrollBar()->value() == verticalScrollBar()->maximum();
    model_->addRow({{},
                    {QTime::currentTime().toString(Qt::ISODate), finding.fullText()},
                    iconOf(finding.severity),
                    finding.fullText()});
    if (model_->rowCount() > kKept) {
        model_->removeRow(0);
    }
    if (atEnd) {
        scrollToBottom();
    }
}

} // namespace bw::ui
