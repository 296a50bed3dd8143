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
    QStringList family; ///< The main family comes first, then its subfamilies.
    int modules = 0;
    int errors = 0; ///< How many errors the validator finds in the file.
    QByteArray bitmap;

    /// Returns the language that the last letter of the file name stands for, such as "German". Empty for a .gsd file.
    QString language() const;
};

/// The languages and revisions of one device: the same vendor and ident number.
struct CatalogDevice {
    /// The user's language comes first, and then English. Within a language, the newest file comes first.
    std::vector<CatalogFile> files;

    const CatalogFile& preferred() const { return files.front(); }
};

struct CatalogImport {
    int added = 0;
    int known = 0;
    core::Findings skipped{};
    core::Findings guesses{}; ///< of code pages

    /// Returns a line such as "3 files added, 1 already there".
    QString summary() const;
};

/// The user's GSD files, copied into one SQLite file with an index. Each call opens it anew, so it may be used from any
/// thread, and by several programs at once.
class Catalog {
public:
    /// Returns the value of BUSWRIGHT_CATALOG, or else catalog.sqlite in the user's application data folder.
    static QString defaultPath();

    explicit Catalog(QString path = defaultPath()) : path_(std::move(path)) {}

    /// Imports GSD files, and folders and archives of them. If the import is stopped, the files added so far stay.
    core::Result<CatalogImport> add(const QStringList& paths, const core::Batch& batch = {},
                                    std::optional<int> codePage = {}) const;

    /// Finds the devices that have a file with all the words in a name, the order number, the ident number or a
    /// module's name. The best hits come first; without words, they are sorted by family, vendor and model.
    core::Result<std::vector<CatalogDevice>> search(const QString& words = {}) const;

    core::Result<core::GsdHandle> load(std::int64_t id) const;
    core::Result<> remove(const std::vector<std::int64_t>& ids) const;

private:
    QString path_;
};

} // namespace bw::database
