#include "ui/panels/events_panel.h"

#include "ui/common/look.h"
#include "ui/common/row_model.h"
#include "ui/common/widgets.h"

#include <QScrollBar>
#include <QTime>

namespace bw::ui {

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
