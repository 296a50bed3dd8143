#include "ui/monitor/telegram_pane.h"

#include "core/base/text.h"
#include "ui/common/look.h"
#include "ui/common/parts.h"
#include "ui/common/widgets.h"
#include "ui/monitor/expression_edit.h"
#include "ui/monitor/field_pane.h"
#include "ui/monitor/telegram_table.h"

#include <QAction>
#include <QBoxLayout>
#include <QCheckBox>
#include <QToolButton>

namespace bw::ui {

using core::compose;

TelegramPane::TelegramPane(const Traffic& traffic)
    : traffic_(traffic),
      filter_(new ExpressionEdit("filter", tr("Filter"), "station == 8 && service == Slave_Diag")),
      hidesRoutine_(new QCheckBox(tr("Hide routine"))),
      search_(new ExpressionEdit("search", tr("Search"), "damaged || repeat")),
      table_(new TelegramTable(traffic)),
      fields_(new FieldPane),
      count_(mutedLabel()) {
    hidesRoutine_->setObjectName("hideRoutine");
    hidesRoutine_->setToolTip(tr("Tokens, GAP polls, and cyclic data that has not changed"));
    auto* bar = new QHBoxLayout;
    bar->addWidget(filter_, 3);
    bar->addWidget(hidesRoutine_, 0, Qt::AlignTop);
    bar->addWidget(search_, 2);
    for (QAction* action : {makeAction(this, "findPreviousTelegram", tr("Find the previous"), "up",
                                       QKeySequence::FindPrevious, [this] { find(true); }),
                            makeAction(this, "findNextTelegram", tr("Find the next"), "down", QKeySequence::FindNext,
                                       [this] { find(false); })}) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        bar->addWidget(button, 0, Qt::AlignTop);
    }
    addAction(makeAction(this, "findTelegram", tr("Search"), {}, QKeySequence::Find, [this] { search_->setFocus(); }));
    auto* parts = new QSplitter(Qt::Vertical);
    parts->addWidget(table_);
    parts->addWidget(fields_);
    parts->setSizes({650, 350});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 4, 4, 2);
    layout->setSpacing(3);
    layout->addLayout(bar);
    layout->addWidget(parts, 1);
    layout->addWidget(count_);
    setFocusProxy(table_);

    const auto apply = [this] {
        applied_ = filter_->expression().value_or(applied_);
        table_->select(applied_, hidesRoutine_->isChecked());
    };
    const auto searchAfresh = [this] {
        foundNone_ = false;
        showCount();
    };
    connect(filter_, &ExpressionEdit::changed, this, apply);
    connect(hidesRoutine_, &QCheckBox::toggled, this, apply);
    connect(search_, &ExpressionEdit::changed, this, searchAfresh);
    connect(search_, &ExpressionEdit::entered, this, [this] { find(false); });
    connect(table_, &TelegramTable::currentChanged, this, &TelegramPane::showFields);
    connect(table_, &TelegramTable::currentChanged, this, searchAfresh);
    connect(table_, &TelegramTable::refreshed, this, &TelegramPane::showCount);
    connect(table_, &TelegramTable::notFound, this, [this] { foundNone_ = true; });
}

std::function<bool(const capture::Telegram&)> TelegramPane::filter() const {
    return [filter = applied_, hidesRoutine = hidesRoutine_->isChecked()](const capture::Telegram& telegram) {
        return capture::Selection::takes(telegram, filter, hidesRoutine);
    };
}

bool TelegramPane::showNumber(std::int64_t number) {
    const capture::Store& store = traffic_.telegrams;
    const std::int64_t position = store.positionOf(number);
    if (position == store.end() || store.at(position).number != number) {
        return false;
    }
    if (!table_->takes(store.at(position))) {
        filter_->clear();
        hidesRoutine_->setChecked(false);
    }
    table_->goTo(position);
    table_->setFocus();
    return true;
}

void TelegramPane::find(bool backwards) {
    if (const auto& wanted = search_->expression(); wanted && !wanted->isEmpty()) {
        table_->find(*wanted, backwards);
    } else {
        search_->setFocus();
    }
}

void TelegramPane::showFields() {
    const auto telegram = table_->current();
    fields_->showTelegram(telegram ? telegram->raw : ByteView(),
                          telegram ? traffic_.names->fieldsOf(*telegram) : std::vector<core::TelegramField>());
}

void TelegramPane::showCount() {
    const QLocale locale;
    // On a live bus, the statistics come less often than the telegrams.
    const qint64 counted = std::max<qint64>(traffic_.statistics.telegrams, table_->shown());
    QString text =
        compose(tr("%1 of %2 telegrams"), locale.toString(qint64{table_->shown()}), locale.toString(counted));
    if (traffic_.telegrams.begin() > 0) {
        text += ". " + tr("The oldest have made room for newer ones; the statistics count all");
    }
    count_->setText(text + (table_->isBusy() ? "…" : ".") +
                    (foundNone_ ? ' ' + tr("None of them matches the search.") : QString()));
}

} // namespace bw::ui
