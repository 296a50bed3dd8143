#include "database/catalog_schema.h"

#include "core/base/text.h"

#include <QDir>

namespace bw::database {
namespace {

using core::compose;
using core::tr;

constexpr int kApplicationId = 0x42575243; // "BWRC"

// The "words" are in lower case and without blanks, so that an order number is found however it is spaced.
constexpr const char* kCatalogFormat1 = R"sql(
CREATE TABLE file (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    sha256       BLOB NOT NULL UNIQUE,
    name         TEXT NOT NULL,
    vendor       TEXT NOT NULL,
    model        TEXT NOT NULL,
    revision     TEXT NOT NULL,
    order_number TEXT NOT NULL,
    ident        INTEGER NOT NULL,
    gsd_revision INTEGER NOT NULL,
    family       INTEGER,               -- NULL for a master
    sub_families TEXT NOT NULL,         -- each after an @
    modules      INTEGER NOT NULL,
    errors       INTEGER NOT NULL,
    words        TEXT NOT NULL,
    bitmap       BLOB
) STRICT;

CREATE TABLE content (
    file  INTEGER PRIMARY KEY REFERENCES file ON DELETE CASCADE,
    bytes BLOB NOT NULL
) STRICT;

CREATE TABLE module_index (
    file  INTEGER PRIMARY KEY REFERENCES file ON DELETE CASCADE,
    words TEXT NOT NULL                 -- a line for each module
) STRICT;
)sql";

constexpr std::array kCatalogMigrations{kCatalogFormat1};

} // namespace

core::Result<> withCatalog(const QString& path, const std::function<void(Sqlite&)>& work) {
    const QString shown = QDir::toNativeSeparators(path);
    QFileInfo(path).dir().mkpath(".");
    Sqlite db(path);
    if (db.value("PRAGMA page_count") == 0) {
        db.run(QString("PRAGMA application_id = %1").arg(kApplicationId));
    }
    if (db.value("PRAGMA application_id") != kApplicationId && !db.failed()) {
        return core::failure(compose(tr("%1 is a database, but not a Buswright catalogue."), shown));
    }
    if (const int format = db.value("PRAGMA user_version").toInt(); format > std::ssize(kCatalogMigrations)) {
        return core::failure(
            compose(tr("The catalogue %1 has format %2, and this Buswright reads up to format %3. Use a newer one."),
                    shown, format, kCatalogMigrations.size()));
    }
    db.migrate(kCatalogMigrations);
    if (!db.failed()) {
        work(db);
    }
    return db.failed() ? core::failure(compose(tr("The catalogue %1 cannot be used: %2."), shown, db.error()))
                       : core::Result<>();
}

} // namespace bw::database
