#pragma once

#include "database/catalog.h"
#include "ui/common/row_model.h"

namespace bw::ui {

/// The catalogue as a tree: family, vendor, device, and then its files if it has several. Devices and files can be
/// dragged.
class CatalogModel : public RowModel {
public:
    explicit CatalogModel(QObject* parent) : RowModel({QString()}, parent) {}

    /// Search hits are shown without their groups, so that the best comes first.
    void showDevices(const std::vector<database::CatalogDevice>& devices, bool areHits);

    /// The file that a row stands for; for a device, its preferred one.
    static std::optional<std::int64_t> fileAt(const QModelIndex& index);
    /// The ids of all files at and beneath a row.
    std::vector<std::int64_t> filesUnder(const QModelIndex& index) const;

    Qt::ItemFlags flags(const QModelIndex& index) const override;
    QStringList mimeTypes() const override;
    QMimeData* mimeData(const QModelIndexList& indexes) const override;

private:
    QIcon iconFor(const database::CatalogFile& file);

    QHash<QByteArray, QIcon> pictures_;
};

} // namespace bw::ui
