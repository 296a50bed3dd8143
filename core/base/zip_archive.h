#pragma once

#include "core/base/result.h"

#include <QHash>
#include <QStringList>

#include <memory>

struct zip;

namespace bw::core {

/// A ZIP file in memory. Nothing of it is ever written to the disk, so its names can lead nowhere.
class ZipArchive {
public:
    static bool looksLikeOne(const QByteArray& head) { return head.startsWith("PK\x03\x04"); }
    /// `shown` is its name for messages.
    static Result<std::shared_ptr<ZipArchive>> open(QByteArray content, const QString& shown);

    /// Of its files, with "/" between the folders.
    const QStringList& names() const { return names_; }
    bool has(const QString& name) const { return entries_.contains(name.toLower()); }
    /// The size that the archive states. Letter case does not count in a name.
    qint64 sizeOf(const QString& name) const { return entries_.value(name.toLower()).size; }
    /// Unpacks no more than the stated size.
    Result<QByteArray> read(const QString& name) const;

private:
    struct Entry {
        quint64 index = 0;
        qint64 size = 0;
    };

    QString shown_;
    QByteArray content_;
    std::shared_ptr<zip> archive_;
    QStringList names_;
    QHash<QString, Entry> entries_;
};

/// Makes a ZIP file of these names and contents.
Result<QByteArray> packZip(const std::vector<std::pair<QString, QByteArray>>& files);

} // namespace bw::core
