#pragma once

#include "core/devices/gsd_check.h"
#include "core/devices/gsd_file.h"

namespace bw::database {

struct CatalogFile {
    std::int64_t id = 0;
    QString name;
    QString vendor;
    QString model;
    QString revision;
    QString orderNumber;
    int ident = 0;
    int gsdRevision = 0;
    QStringList family; ///< the main one first
    int modules = 0;
    int errors = 0; ///< those that the validator finds
    QByteArray bitmap;

    /// From the last letter of its name: "German". Empty for a .gsd file.
    QString language() const;
};

/// The languages and revisions of one device: the same vendor and ident number.
struct CatalogDevice {
    std::vector<CatalogFile> files; ///< the newest first, and among those the user's language

    const CatalogFile& preferred() const { return files.front(); }
};

struct CatalogImport {
    int added = 0;
    int known = 0;
    core::Findings skipped{};

    /// "3 files added, 1 already there"
    QString summary() const;
};

/// The user's GSD files, copied into one SQLite file with an index. Each call opens it anew, so it may be used from any
/// thread, and by several programs at once.
class Catalog {
public:
    /// BUSWRIGHT_CATALOG, or else catalog.sqlite among the user's application data.
    static QString defaultPath();

    explicit Catalog(QString path = defaultPath()) : path_(std::move(path)) {}

    /// Files and folders. If it is stopped, what has been added stays.
    core::Result<CatalogImport> add(const QStringList& paths, const core::Batch& batch = {}) const;

    /// The devices with files in which every word occurs: in a name, the order number, the ident number or a module's
    /// name. By family, vendor and model.
    core::Result<std::vector<CatalogDevice>> search(const QString& words = {}) const;

    core::Result<core::GsdHandle> load(std::int64_t id) const;
    core::Result<> remove(const std::vector<std::int64_t>& ids) const;

private:
    QString path_;
};

} // namespace bw::database
