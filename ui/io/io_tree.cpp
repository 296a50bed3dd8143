#include "ui/io/io_tree.h"

#include "ui/common/widgets.h"

#include <QHeaderView>
#include <QLineEdit>
#include <QScrollBar>

namespace bw::ui {
namespace {

/// A number that stands alone means the station with that address.
bool matches(const QString& word, bool isAlone, const IoItem& station, const IoItem& module, const IoItem& signal) {
    bool isNumber = false;
    const bool isAddress = word.toInt(&isNumber) == station.station;
    if (isNumber && isAlone) {
        return isAddress;
    }
    const auto isIn = [&](const IoItem& item) { return item.name.contains(word, Qt::CaseInsensitive); };
    return isIn(station) || isIn(module) || isIn(signal) ||
           signal.address().remove(' ').startsWith(word, Qt::CaseInsensitive);
}

/// The signals that match, each with its module and station.
std::vector<IoItem> matchesAmong(const std::vector<IoItem>& all, const QStringList& words,
                                 const std::function<bool(const IoItem&)>& isWanted) {
    std::vector<IoItem> found;
    const IoItem* station = nullptr;
    const IoItem* module = nullptr;
    for (const IoItem& item : all) {
        if (!item.signal) {
            (item.range ? module : station) = &item;
            continue;
        }
        const auto isIn = [&](const QString& word) {
            return matches(word, words.size() == 1, *station, *module, item);
        };
        if (!std::ranges::all_of(words, isIn) || (isWanted && !isWanted(item))) {
            continue;
        }
        if (found.empty() || found.back().id != item.id) {
            found.push_back(*station);
        }
        if (found.back().range != item.range) {
            found.push_back(*module);
        }
        found.push_back(item);
    }
    return found;
}

} // namespace

IoTree::IoTree(Document& document, IoModel::Columns columns, const std::vector<int>& widths)
    : document_(document),
      model_(new IoModel(std::move(columns), this)),
      filter_(searchField("ioFilter", tr("Filter by station, name or address"))) {
    setUpList(*this, model_, tr("Inputs and outputs"));
    setRootIsDecorated(true);
    header()->setSectionResizeMode(QHeaderView::Interactive);
    for (int column = 0; const int characters : widths) {
        setColumnWidth(column++, fontMetrics().horizontalAdvance('0') * characters);
    }
    const auto reload = [this] {
        all_ = ioItemsOf(document_);
        applyFilter();
    };
    connect(model_, &IoModel::modelReset, this, &IoTree::expandAll);
    connect(model_, &IoModel::dataChanged, this, [this] { viewport()->update(); });
    connect(selectionModel(), &QItemSelectionModel::currentChanged, this, &IoTree::chosenChanged);
    connect(filter_, &QLineEdit::textChanged, this, &IoTree::applyFilter);
    connect(&document_, &Document::changed, this, reload);
    reload();
}

void IoTree::setCondition(std::function<bool(const IoItem&)> isWanted) {
    isWanted_ = std::move(isWanted);
    applyFilter();
}

void IoTree::applyFilter() {
    const auto before = chosen();
    const int scrolled = verticalScrollBar()->value();
    const QStringList words = filter_->text().split(' ', Qt::SkipEmptyParts);
    model_->setItems(words.isEmpty() && !isWanted_ ? all_ : matchesAmong(all_, words, isWanted_));
    if (const auto now = chosen(); before && !(now && now->isSamePlace(*before))) {
        executeDelayedItemsLayout();
        verticalScrollBar()->setValue(scrolled);
        choose(*before);
    }
    emit chosenChanged();
}

std::optional<IoItem> IoTree::chosen() const {
    const IoItem* item = model_->itemAt(currentIndex());
    return item ? std::optional(*item) : std::nullopt;
}

void IoTree::choose(const IoItem& item) {
    setCurrentIndex(model_->indexOf(item));
}

} // namespace bw::ui
