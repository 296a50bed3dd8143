#include "ui/monitor/telegram_table.h"

#include "core/base/clock.h"
#include "ui/common/look.h"
#include "ui/monitor/telegram_model.h"

#include <QApplication>
#include <QBoxLayout>
#include <QHeaderView>
#include <QKeyEvent>
#include <QScrollBar>
#include <QTableView>

namespace bw::ui {
namespace {

/// How many telegrams one slice looks at, which takes a few milliseconds.
constexpr std::int64_t kPerSlice = 100'000;

} // namespace

TelegramTable::TelegramTable(const Traffic& traffic)
    : traffic_(traffic),
      selection_(traffic.telegrams),
      model_(new TelegramModel(this)),
      view_(new QTableView),
      bar_(new QScrollBar) {
    view_->setObjectName("telegrams");
    view_->setAccessibleName(tr("Telegrams"));
    view_->setModel(model_);
    view_->setSelectionBehavior(QAbstractItemView::SelectRows);
    view_->setSelectionMode(QAbstractItemView::SingleSelection);
    view_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    view_->setShowGrid(false);
    view_->setWordWrap(false);
    view_->setAutoScroll(false);
    view_->setTabKeyNavigation(false);
    view_->verticalHeader()->hide();
    view_->verticalHeader()->setMinimumSectionSize(1);
    view_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 3);
    QHeaderView& header = *view_->horizontalHeader();
    header.setStretchLastSection(true);
    header.setHighlightSections(false);
    header.setSectionsClickable(false);
    for (int column = 0; const int digits : {9, 13, 12, 6, 6, 15, 21}) {
        header.resizeSection(column++, fontMetrics().horizontalAdvance('0') * digits);
    }
    view_->installEventFilter(this);
    view_->viewport()->installEventFilter(this);
    setFocusProxy(view_);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(view_);
    layout->addWidget(bar_);

    slices_.setSingleShot(true);
    connect(&slices_, &QTimer::timeout, this, &TelegramTable::refresh);
    connect(bar_, &QScrollBar::valueChanged, this, [this](int row) {
        top_ = row < selection_.size() ? selection_.positionAt(row) : 0;
        follows_ = row == bar_->maximum();
        fill();
    });
    connect(view_, &QTableView::pressed, this,
            [this](const QModelIndex& index) { setCurrent(selection_.positionAt(bar_->value() + index.row())); });
}

void TelegramTable::select(const capture::Expression& filter, bool hidesRoutine) {
    selection_.select(filter, hidesRoutine);
    top_ = current_.value_or(top_);
    refresh();
}

void TelegramTable::restart(bool follows) {
    selection_.restart();
    top_ = 0;
    follows_ = follows;
    current_.reset();
    search_.reset();
    emit currentChanged();
    refresh();
}

std::int64_t TelegramTable::pageRows() const {
    return std::max(view_->viewport()->height() / view_->verticalHeader()->defaultSectionSize(), 1);
}

void TelegramTable::refresh() {
    const bool isComplete = selection_.advance(kPerSlice);
    if (search_) {
        searchOn();
    }
    if (!isComplete || search_) {
        slices_.start(0);
    }
    const QSignalBlocker quiet(bar_);
    bar_->setPageStep(static_cast<int>(pageRows()));
    bar_->setMaximum(static_cast<int>(std::max<std::int64_t>(selection_.size() - pageRows(), 0)));
    bar_->setValue(follows_ ? bar_->maximum() : static_cast<int>(selection_.rowOf(top_)));
    fill();
    emit refreshed();
}

void TelegramTable::fill() {
    std::vector<TelegramModel::Line> lines;
    std::optional<int> marked;
    for (std::int64_t row = bar_->value(); row < std::min(selection_.size(), bar_->value() + pageRows()); ++row) {
        marked = selection_.positionAt(row) == current_ ? std::optional(static_cast<int>(lines.size())) : marked;
        lines.push_back(TelegramModel::Line::of(traffic_.telegrams.at(selection_.positionAt(row)), *traffic_.names,
                                                traffic_.statistics.origin()));
    }
    view_->clearSpans();
    std::vector<int> wide; // data takes the room of an empty Meaning
    for (int row = 0; row < std::ssize(lines); ++row) {
        if (lines[row].cells.at(TelegramModel::Meaning).isEmpty()) {
            wide.push_back(row);
        }
    }
    model_->setLines(std::move(lines));
    for (const int row : wide) {
        view_->setSpan(row, TelegramModel::Data, 1, 2);
    }
    view_->setColumnHidden(TelegramModel::TimeOfDay,
                           !core::hasDate(traffic_.statistics.origin().value_or(core::Instant())));
    view_->setColumnHidden(TelegramModel::Seconds, !traffic_.statistics.isTimed);
    view_->selectionModel()->setCurrentIndex(marked ? model_->index(*marked, 0) : QModelIndex(),
                                             QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
}

std::optional<capture::Telegram> TelegramTable::current() const {
    return current_ >= traffic_.telegrams.begin() ? std::optional(traffic_.telegrams.at(*current_)) : std::nullopt;
}

void TelegramTable::setCurrent(std::int64_t position) {
    top_ = bar_->value() < selection_.size() ? selection_.positionAt(bar_->value()) : 0;
    follows_ = false;
    current_ = position;
    emit currentChanged();
}

void TelegramTable::goTo(std::int64_t position) {
    constexpr std::int64_t kShownBefore = 3;
    setCurrent(position);
    const std::int64_t row = selection_.rowOf(position);
    if (row == selection_.size()) { // the filter has not come that far
        top_ = position;
    } else if (row < bar_->value() || row >= bar_->value() + pageRows()) {
        top_ = selection_.positionAt(std::max<std::int64_t>(row - std::min(kShownBefore, pageRows() - 1), 0));
    }
    refresh();
}

void TelegramTable::find(const capture::Expression& wanted, bool backwards) {
    const capture::Store& store = traffic_.telegrams;
    search_ = {wanted, backwards ? -1 : 1, current_.value_or(backwards ? store.end() : -1),
               store.end() - store.begin()};
    refresh();
}

void TelegramTable::searchOn() {
    const capture::Store& store = traffic_.telegrams;
    std::int64_t& position = search_->position;
    for (std::int64_t budget = kPerSlice; budget > 0; --budget) {
        if (search_->left-- == 0 || store.empty()) {
            search_.reset();
            emit notFound();
            return;
        }
        position += search_->step;
        if (position < store.begin() || position >= store.end()) {
            position = search_->step > 0 ? store.begin() : store.end() - 1;
        }
        if (const capture::Telegram telegram = store.at(position);
            search_->wanted.matches(telegram) && takes(telegram)) {
            goTo(std::exchange(search_, std::nullopt)->position);
            return;
        }
    }
}

bool TelegramTable::press(int key) {
    const std::map<int, std::int64_t> steps{
        {Qt::Key_Up, -1},         {Qt::Key_Down, 1},     {Qt::Key_PageUp, -pageRows()}, {Qt::Key_PageDown, pageRows()},
        {Qt::Key_Home, -shown()}, {Qt::Key_End, shown()}};
    if (!steps.contains(key) || shown() == 0) {
        return false;
    }
    const std::int64_t from = current_ ? selection_.rowOf(*current_) : bar_->value() - (key == Qt::Key_Down ? 1 : 0);
    const std::int64_t row = std::clamp<std::int64_t>(from + steps.at(key), 0, shown() - 1);
    bar_->setValue(static_cast<int>(std::clamp<std::int64_t>(bar_->value(), row - pageRows() + 1, row)));
    setCurrent(selection_.positionAt(row));
    follows_ = key == Qt::Key_End;
    fill();
    return true;
}

bool TelegramTable::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::Resize && watched == view_->viewport()) {
        slices_.start(0);
    }
    if (event->type() == QEvent::Wheel && static_cast<QWheelEvent*>(event)->angleDelta().y() != 0) {
        bar_->event(event);
        return true;
    }
    return event->type() == QEvent::KeyPress && press(static_cast<QKeyEvent*>(event)->key());
}

} // namespace bw::ui
