#pragma once

#include <QStandardItemModel>

#include <optional>
#include <vector>

namespace bw::ui {

/// What a view shows of one thing.
struct Row {
    QString key; ///< identifies the row across updates; unique among its siblings
    QStringList cells;
    QIcon icon{};
    QString tip{};
    QVariant payload{};
    std::vector<Row> children{};
};

/// A read-only list or tree that is told its whole content, and changes only what differs. So views keep their
/// selection, their scroll position and what is expanded.
class RowModel : public QStandardItemModel {
public:
    static constexpr int kKeyRole = Qt::UserRole;
    static constexpr int kPayloadRole = Qt::UserRole + 1;

    RowModel(const QStringList& headers, QObject* parent);

    void setRows(const std::vector<Row>& rows) { update(*invisibleRootItem(), rows); }
    /// Shows a table without its first `headRows` rows. Each row's key is its position.
    void setTable(const std::vector<QStringList>& table, std::size_t headRows = 1);
    /// Inserts a row at `position`, or else at the end.
    void addRow(const Row& row, std::optional<int> position = std::nullopt);

    QModelIndex indexOf(const QString& key) const;
    static QVariant payloadOf(const QModelIndex& index) { return index.siblingAtColumn(0).data(kPayloadRole); }

private:
    void update(QStandardItem& parent, const std::vector<Row>& rows);
    QList<QStandardItem*> makeItems(const Row& row);
    /// Returns whether anything has changed, and emits no signal.
    bool fill(const QList<QStandardItem*>& items, const Row& row);
};

} // namespace bw::ui
