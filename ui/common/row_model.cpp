#include "ui/common/row_model.h"

#include "ui/common/widgets.h"

#include <QSet>

namespace bw::ui {

RowModel::RowModel(const QStringList& headers, QObject* parent) : QStandardItemModel(parent) {
    setHorizontalHeaderLabels(headers);
}

void RowModel::setTable(const std::vector<QStringList>& table, std::size_t headRows) {
    std::vector<Row> rows;
    for (std::size_t position = headRows; position < table.size(); ++position) {
        rows.push_back({QString::number(position), table[position]});
    }
    setRows(rows);
}

void RowModel::addRow(const Row& row, std::optional<int> position) {
    insertRow(position.value_or(rowCount()), makeItems(row));
}

QModelIndex RowModel::indexOf(const QString& key) const {
    return match(index(0, 0), kKeyRole, key, 1, Qt::MatchExactly | Qt::MatchRecursive).value(0);
}

void RowModel::update(QStandardItem& parent, const std::vector<Row>& rows) {
    const auto keyAt = [&](int position) { return parent.child(position)->data(kKeyRole).toString(); };
    QSet<QString> wanted;
    for (const Row& row : rows) {
        wanted.insert(row.key);
    }
    for (int end = parent.rowCount(); end > 0; --end) {
        int start = end;
        while (start > 0 && !wanted.contains(keyAt(start - 1))) {
            --start;
        }
        if (start < end) {
            parent.removeRows(start, end - start);
        }
        end = start;
    }

    int position = 0;
    bool hasChanged = false;
    for (const Row& row : rows) {
        if (position == parent.rowCount() || keyAt(position) != row.key) {
            parent.insertRow(position, makeItems(row)); // if it has only moved, its old self is dropped below
        } else {
            QList<QStandardItem*> items;
            for (int column = 0; column < columnCount(); ++column) {
                items << parent.child(position, column);
            }
            hasChanged = fill(items, row) || hasChanged;
            update(*items.front(), row.children);
        }
        ++position;
    }
    if (position < parent.rowCount()) {
        parent.removeRows(position, parent.rowCount() - position);
    }
    if (hasChanged) { // once, as a view measures its columns for each signal
        emit dataChanged(index(0, 0, parent.index()), index(position - 1, columnCount() - 1, parent.index()));
    }
}

QList<QStandardItem*> RowModel::makeItems(const Row& row) {
    QList<QStandardItem*> items;
    for (int column = 0; column < columnCount(); ++column) {
        items << new QStandardItem;
        items.back()->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsDragEnabled);
    }
    items.front()->setData(row.key, kKeyRole);
    fill(items, row);
    update(*items.front(), row.children);
    return items;
}

bool RowModel::fill(const QList<QStandardItem*>& items, const Row& row) {
    const QSignalBlocker quiet(this);
    bool hasChanged = false;
    const auto set = [&](QStandardItem& item, int role, const QVariant& value) {
        if (item.data(role) != value) {
            item.setData(value, role);
            hasChanged = true;
        }
    };
    const QString tip = tipOf(row.tip);
    for (qsizetype column = 0; column < items.size(); ++column) {
        set(*items[column], Qt::DisplayRole, row.cells.value(column));
        set(*items[column], Qt::ToolTipRole, tip);
    }
    QStandardItem& first = *items.front();
    if (first.icon().cacheKey() != row.icon.cacheKey()) {
        set(first, Qt::DecorationRole, row.icon.isNull() ? QVariant() : row.icon);
    }
    set(first, kPayloadRole, row.payload);
    return hasChanged;
}

} // namespace bw::ui
