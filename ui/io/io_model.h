#pragma once

#include "ui/common/document.h"

#include <QAbstractItemModel>

namespace bw::ui {

/// What a row of the I/O tree stands for: a station, the inputs or outputs of a module, or a signal.
struct IoItem {
    core::StationId id{};
    int station = 0;
    QString name{};
    std::shared_ptr<const core::IoRange> range{};
    std::optional<core::Signal> signal{};

    QString address() const;
    /// Whether the two are at the same place, whatever their names and addresses.
    bool isSamePlace(const IoItem& other) const;
};

/// Every station, range and signal, each followed by those that it contains.
std::vector<IoItem> ioItemsOf(const Document& document);

/// The tree of stations, modules and signals. It holds no texts: a cell is formatted when a view asks for it, so a
/// change costs the same however large the plant is.
class IoModel : public QAbstractItemModel {
public:
    static constexpr int kName = 0;
    static constexpr int kAddress = 1;

    struct Columns {
        QStringList headers; ///< after those of the name and the address
        /// Asked for all but the texts of the name and the address.
        std::function<QVariant(const IoItem& item, int column, int role)> cell;
        /// Called when the user clicks a cell's check box.
        std::function<void(const IoItem& item, int column)> toggle{};
    };

    IoModel(Columns columns, QObject* parent);

    /// `items` are in the order of `ioItemsOf`.
    void setItems(std::vector<IoItem> items);
    /// Tells the views that any cell may have changed.
    void refreshCells();
    const IoItem* itemAt(const QModelIndex& index) const;
    /// Prefers an item with the same name, and falls back on the module of a signal.
    QModelIndex indexOf(const IoItem& item) const;

    QModelIndex index(int row, int column, const QModelIndex& parent) const override;
    QModelIndex parent(const QModelIndex& child) const override;
    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

private:
    struct Link {
        std::optional<std::size_t> parent{};
        int row = 0;
        std::vector<std::size_t> children{};

        bool operator==(const Link&) const = default;
    };

    const std::vector<std::size_t>& childrenOf(const QModelIndex& parent) const;

    Columns columns_;
    std::vector<IoItem> items_;
    std::vector<Link> links_; ///< for each item
    std::vector<std::size_t> stations_;
};

} // namespace bw::ui
