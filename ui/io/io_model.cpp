#include "ui/io/io_model.h"

#include "core/base/text.h"
#include "core/compile/signals.h"

namespace bw::ui {

QString IoItem::address() const {
    if (!range) {
        return {};
    }
    return signal ? addressText(*range, *signal) : addressText(*range);
}

bool IoItem::isSamePlace(const IoItem& other) const {
    if (id != other.id || !range != !other.range || signal.has_value() != other.signal.has_value()) {
        return false;
    }
    return !range || (range->position == other.range->position && range->direction == other.range->direction &&
                      (!signal || signal->isSamePlace(*other.signal)));
}

std::vector<IoItem> ioItemsOf(const Document& document) {
    const core::AddressTable& table = document.compiled().addresses;
    std::vector<IoItem> items;
    auto next = table.begin();
    for (const core::CompiledSlave& slave : document.compiled().slaves) {
        const core::Station& station = *document.project().find(slave.id);
        items.push_back({slave.id, station.address, core::compose("%1  %2", station.address, station.title())});
        for (; next != table.end() && next->id == slave.id; ++next) {
            const auto range = std::make_shared<const core::IoRange>(*next);
            items.push_back(
                {slave.id, station.address,
                 range->slot ? core::compose("%1  %2", range->slotsText(), range->module.simplified()) : range->module,
                 range});
            for (const core::Signal& signal : signalsWithBitsOf(document.project(), *range)) {
                items.push_back({slave.id, station.address, signal.name, range, signal});
            }
        }
    }
    return items;
}

IoModel::IoModel(Columns columns, QObject* parent) : QAbstractItemModel(parent), columns_(std::move(columns)) {
    columns_.headers = QStringList{core::tr("Station, module, signal"), core::tr("Address")} + columns_.headers;
}

void IoModel::setItems(std::vector<IoItem> items) {
    std::vector<Link> links(items.size());
    std::vector<std::size_t> stations;
    for (std::size_t place = 0; place < items.size(); ++place) {
        if (items[place].range) {
            links[place].parent = items[place].signal ? links[stations.back()].children.back() : stations.back();
        }
        std::vector<std::size_t>& siblings = links[place].parent ? links[*links[place].parent].children : stations;
        links[place].row = static_cast<int>(siblings.size());
        siblings.push_back(place);
    }
    if (links == links_) {
        items_ = std::move(items);
        refreshCells();
        return;
    }
    beginResetModel();
    items_ = std::move(items);
    links_ = std::move(links);
    stations_ = std::move(stations);
    endResetModel();
}

void IoModel::refreshCells() {
    // One row stands for all: IoTree then repaints all that it shows, where Qt would repaint only that row.
    if (!stations_.empty()) {
        emit dataChanged(index(0, kAddress, {}), index(0, columnCount({}) - 1, {}));
    }
}

const IoItem* IoModel::itemAt(const QModelIndex& index) const {
    return index.isValid() ? &items_.at(index.internalId()) : nullptr;
}

QModelIndex IoModel::indexOf(const IoItem& item) const {
    const IoItem module{item.id, item.station, {}, item.range};
    const auto likeness = [&](const IoItem& other) {
        return other.isSamePlace(item) ? 2 + int{other.name == item.name} : int{other.isSamePlace(module)};
    };
    const auto best = std::ranges::max_element(items_, {}, likeness);
    if (best == items_.end() || likeness(*best) == 0) {
        return {};
    }
    const auto place = static_cast<std::size_t>(best - items_.begin());
    return createIndex(links_[place].row, 0, place);
}

const std::vector<std::size_t>& IoModel::childrenOf(const QModelIndex& parent) const {
    return parent.isValid() ? links_[parent.internalId()].children : stations_;
}

QModelIndex IoModel::index(int row, int column, const QModelIndex& parent) const {
    return hasIndex(row, column, parent) ? createIndex(row, column, childrenOf(parent)[row]) : QModelIndex();
}

QModelIndex IoModel::parent(const QModelIndex& child) const {
    const auto parent = child.isValid() ? links_[child.internalId()].parent : std::nullopt;
    return parent ? createIndex(links_[*parent].row, 0, *parent) : QModelIndex();
}

int IoModel::rowCount(const QModelIndex& parent) const {
    return parent.column() > 0 ? 0 : static_cast<int>(childrenOf(parent).size());
}

int IoModel::columnCount(const QModelIndex& /*parent*/) const {
    return static_cast<int>(columns_.headers.size());
}

QVariant IoModel::data(const QModelIndex& index, int role) const {
    const IoItem* item = itemAt(index);
    if (!item) {
        return {};
    }
    if (role == Qt::DisplayRole && index.column() <= kAddress) {
        return index.column() == kName ? item->name : item->address();
    }
    return columns_.cell(*item, index.column(), role);
}

QVariant IoModel::headerData(int section, Qt::Orientation orientation, int role) const {
    return orientation == Qt::Horizontal && role == Qt::DisplayRole ? columns_.headers.value(section) : QVariant();
}

Qt::ItemFlags IoModel::flags(const QModelIndex& index) const {
    const bool isSignal = index.isValid() && itemAt(index)->signal;
    return QAbstractItemModel::flags(index)
        .setFlag(Qt::ItemIsUserCheckable, isSignal && columns_.toggle)
        .setFlag(Qt::ItemNeverHasChildren, isSignal);
}

bool IoModel::setData(const QModelIndex& index, const QVariant& /*value*/, int role) {
    if (role != Qt::CheckStateRole || !data(index, role).isValid()) {
        return false;
    }
    columns_.toggle(IoItem(*itemAt(index)), index.column()); // a copy, as an edit replaces the items
    return true;
}

} // namespace bw::ui
