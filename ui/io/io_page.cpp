#include "ui/io/io_page.h"

#include "core/base/text.h"
#include "core/explain/signal_values.h"
#include "ui/common/message_list.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"
#include "ui/io/master_bar.h"
#include "ui/online/standing_look.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QPushButton>
#include <QTreeView>

namespace bw::ui {

using core::Direction;

IoPage::IoPage(Document& document, OnlineController& online)
    : document_(document),
      online_(online),
      bar_(new MasterBar(document, online)),
      model_(new RowModel({tr("Station, module, signal"), tr("Address"), tr("Value"), tr("Hex"), tr("Binary")}, this)),
      view_(makeTree(model_, "ioValues", tr("Inputs and outputs"))),
      trend_(new Trend),
      value_(new QLineEdit),
      write_(makeButton("writeOutput", tr("Write"), this, [this] { write(); })),
      activate_(makeButton("activateSlave", {}, this, [this] { toggleActive(); })),
      outcome_(new MessageList) {
    setWindowTitle(tr("I/O monitor"));
    setWindowIcon(icon("pulse"));
    setFocusProxy(view_);
    value_->setObjectName("outputValue");
    value_->setAccessibleName(tr("New value of the output"));
    trend_->setFixedHeight(fontMetrics().height() * 6);
    // Columns that follow their contents would jump with the values.
    for (const auto& [column, characters] : {std::pair(2, 24), {3, 22}}) {
        view_->header()->setSectionResizeMode(column, QHeaderView::Interactive);
        view_->setColumnWidth(column, fontMetrics().averageCharWidth() * characters);
    }

    auto* controls = new QVBoxLayout;
    controls->addLayout(lineOf({value_, write_}, value_));
    controls->addLayout(lineOf({activate_, nullptr}));
    controls->addStretch();
    auto* foot = new QHBoxLayout;
    foot->addLayout(controls, 1);
    foot->addWidget(trend_, 1);
    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(4);
    layout->addWidget(bar_);
    layout->addWidget(view_, 1);
    layout->addLayout(foot);
    layout->addWidget(outcome_);

    connect(bar_, &MasterBar::told, outcome_, &MessageList::setFindings);
    connect(bar_, &MasterBar::connectionWanted, this, &IoPage::connectionWanted);
    connect(bar_, &MasterBar::changed, this, &IoPage::showChosen);
    connect(value_, &QLineEdit::returnPressed, this, &IoPage::write);
    connect(view_, &QTreeView::activated, value_, qOverload<>(&QWidget::setFocus));
    connect(view_->selectionModel(), &QItemSelectionModel::currentChanged, this, [this] {
        samples_.clear();
        showChosen();
    });
    connect(&document_, &Document::changed, this, &IoPage::showValues);
    connect(&online_, &OnlineController::plantChanged, this, [this] {
        if (const auto item = itemAt(view_->currentIndex()); item && item->signal && online_.plant()) {
            const auto value = valueOf(*item->signal, dataOf(*item->range));
            Trend::addNow(samples_,
                          value && std::isfinite(value->number) ? std::optional(value->number) : std::nullopt);
        }
        showValues();
    });
    showValues();
}

ByteView IoPage::dataOf(const core::IoRange& range) const {
    const core::SlaveView* slave = online_.plant() ? online_.plant()->at(range.station) : nullptr;
    if (!slave || slave->state != core::SlaveState::DataExchange) {
        return {};
    }
    return range.in(range.direction == Direction::In ? slave->inputs : slave->outputs);
}

void IoPage::fill(Row& row, const IoItem& item) const {
    if (item.signal) {
        const auto value = valueOf(*item.signal, dataOf(*item.range));
        row.cells << (value ? QStringList{value->text(), core::toText(value->bytes), core::binaryText(value->bytes)}
                            : QStringList());
    } else if (item.range) {
        row.cells << QString() << core::toText(dataOf(*item.range)) << core::binaryText(dataOf(*item.range));
    } else if (const core::SlaveView* slave = online_.plant() ? online_.plant()->at(item.station) : nullptr) {
        const StandingLook look = lookOf(*slave);
        row.cells << look.text;
        row.icon = look.icon();
        row.tip = slave->findings.empty() ? QString() : slave->findings.front().fullText();
    }
}

void IoPage::showValues() {
    model_->setRows(ioRows(document_, true, std::bind_front(&IoPage::fill, this)));
    showChosen();
}

void IoPage::showChosen() {
    const auto item = itemAt(view_->currentIndex());
    const bool isOutput = item && item->range && item->range->direction == Direction::Out;
    value_->setEnabled(isOutput && bar_->mayWrite());
    write_->setEnabled(value_->isEnabled());
    if (bar_->isRunning() && bar_->hasUnsentChanges()) {
        value_->setPlaceholderText(tr("To write, send the changes first"));
    } else if (!value_->isEnabled()) {
        value_->setPlaceholderText(bar_->mayWrite() ? tr("Choose an output")
                                                    : tr("To write, run as master and arm the outputs"));
    } else {
        value_->setPlaceholderText(item->signal
                                       ? core::compose(tr("A value of type %1"), infoOf(item->signal->type).key)
                                       : tr("Bytes, such as 01 FF"));
    }
    const core::SlaveView* slave = item && bar_->isRunning() ? online_.plant()->at(item->station) : nullptr;
    activate_->setEnabled(slave != nullptr);
    activate_->setText(slave && slave->state == core::SlaveState::Deactivated ? tr("Activate the slave")
                                                                              : tr("Deactivate the slave"));
    trend_->setSamples(item && item->signal ? item->signal->name : tr("Choose a signal to see its trend"), samples_);
}

void IoPage::write() {
    const IoItem item = *itemAt(view_->currentIndex());
    const auto patch =
        item.signal ? patchFor(*item.range, *item.signal, value_->text()) : patchFor(*item.range, value_->text());
    if (patch) {
        bar_->write(*patch);
    } else {
        outcome_->setFindings({{.message = patch.error().message}});
    }
}

void IoPage::toggleActive() {
    const core::SlaveView& slave = *online_.plant()->at(itemAt(view_->currentIndex())->station);
    bar_->setSlaveActive(slave.address, slave.state == core::SlaveState::Deactivated);
}

} // namespace bw::ui
