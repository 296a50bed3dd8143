#include "ui/catalog/catalog_model.h"

#include "core/base/text.h"
#include "ui/common/look.h"
#include "ui/common/mime_types.h"

#include <QCoreApplication>
#include <QMimeData>

namespace bw::ui {
namespace {

using core::compose;
using database::CatalogFile;

QString deviceTip(const CatalogFile& file) {
    const auto line = [](const char* pattern, const auto& value) {
        const QString text = core::toText(value);
        return text.isEmpty() ? text : compose(QCoreApplication::translate("bw::ui", pattern), text);
    };
    QStringList lines{file.model,
                      file.vendor,
                      file.family.join(" / "),
                      line(QT_TRANSLATE_NOOP("bw::ui", "Order number: %1"), file.orderNumber),
                      line(QT_TRANSLATE_NOOP("bw::ui", "Ident: %1"), core::identText(file.ident)),
                      line(QT_TRANSLATE_NOOP("bw::ui", "Revision: %1"), file.revision),
                      line(QT_TRANSLATE_NOOP("bw::ui", "Modules: %1"), file.modules),
                      line(QT_TRANSLATE_NOOP("bw::ui", "File: %1"), file.name),
                      file.errors > 0 ? line(QT_TRANSLATE_NOOP("bw::ui", "Errors in the file: %1"), file.errors)
                                      : QString()};
    lines.removeAll(QString());
    return lines.join('\n');
}

/// The last of `rows` if it is this group, or else a new one.
Row& groupFor(std::vector<Row>& rows, const QString& title) {
    const QString key = title.toLower().remove(' ');
    return !rows.empty() && rows.back().key == key ? rows.back() : rows.emplace_back(key, QStringList{title});
}

} // namespace

void CatalogModel::showDevices(const std::vector<database::CatalogDevice>& devices, bool areHits) {
    std::vector<Row> families;
    for (const database::CatalogDevice& device : devices) {
        const CatalogFile& best = device.preferred();
        std::vector<Row>& siblings = areHits ? families
                                             : groupFor(groupFor(families, best.family.front()).children,
                                                        best.vendor.isEmpty() ? "?" : best.vendor)
                                                   .children;
        Row& row = siblings.emplace_back(compose("%1 %2", best.ident, best.vendor),
                                         QStringList{best.model.isEmpty() ? best.name : best.model}, iconFor(best),
                                         deviceTip(best), qlonglong{best.id});
        for (const CatalogFile& file :
             device.files.size() > 1 ? std::span(device.files) : std::span<const CatalogFile>()) {
            QStringList parts{file.revision, file.language(), file.name};
            parts.removeAll(QString());
            row.children.push_back({core::toText(file.id),
                                    {parts.join(", ")},
                                    file.errors > 0 ? iconOf(core::Severity::Error) : QIcon(),
                                    deviceTip(file),
                                    qlonglong{file.id}});
        }
    }
    setRows(families);
}

QIcon CatalogModel::iconFor(const CatalogFile& file) {
    if (!pictures_.contains(file.bitmap)) {
        const QPixmap picture = pictureOf(file.bitmap);
        pictures_[file.bitmap] = picture.isNull() ? icon("slave", Tone::Muted) : QIcon(picture);
    }
    return file.errors > 0 ? iconOf(core::Severity::Error) : pictures_[file.bitmap];
}

std::optional<std::int64_t> CatalogModel::fileAt(const QModelIndex& index) {
    const QVariant id = payloadOf(index);
    return id.isValid() ? std::optional<std::int64_t>(id.toLongLong()) : std::nullopt;
}

std::vector<std::int64_t> CatalogModel::filesUnder(const QModelIndex& index) const {
    if (!hasChildren(index)) {
        return fileAt(index) ? std::vector{*fileAt(index)} : std::vector<std::int64_t>();
    }
    std::vector<std::int64_t> ids;
    for (int row = 0; row < rowCount(index); ++row) {
        std::ranges::copy(filesUnder(this->index(row, 0, index)), std::back_inserter(ids));
    }
    return ids;
}

Qt::ItemFlags CatalogModel::flags(const QModelIndex& index) const {
    return RowModel::flags(index).setFlag(Qt::ItemIsDragEnabled, fileAt(index).has_value());
}

QStringList CatalogModel::mimeTypes() const {
    return {kCatalogFileMime};
}

QMimeData* CatalogModel::mimeData(const QModelIndexList& indexes) const {
    auto* data = new QMimeData;
    data->setData(kCatalogFileMime, QByteArray::number(qlonglong{fileAt(indexes.value(0)).value_or(0)}));
    return data;
}

} // namespace bw::ui
