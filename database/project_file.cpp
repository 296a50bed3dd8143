#include "database/project_file.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/edit/older_spelling.h"
#include "core/formats/demo.h"
#include "core/import/foreign_file.h"
#include "core/model/limits.h"
#include "database/gsd_library.h"
#include "database/project_schema.h"
#include "database/project_tables.h"
#include "database/sqlite.h"

#include <QCryptographicHash>
#include <QDir>
#include <QTemporaryDir>
#include <QUuid>
#include <QtEndian>

namespace bw::database {
namespace {

using namespace core;

// SQLite works on a copy in a temporary folder. So a project on a network share or a stick is never locked, has no
// journal beside it, and stays as it is when an old format is migrated for reading.

constexpr qsizetype kHeader = 100;

/// Returns the file's header, or nothing if the file is not an SQLite database.
QByteArray sqliteHeader(const QString& path) {
    QFile file(path);
    const QByteArray header =
        QFileInfo(path).isFile() && file.open(QIODevice::ReadOnly) ? file.read(kHeader) : QByteArray();
    return header.startsWith("SQLite format 3") ? header : QByteArray();
}

std::unexpected<Error> noScratchFolder(const QTemporaryDir& scratch) {
    return failure(compose(tr("No temporary folder can be made in %1: %2."), QDir::tempPath(), scratch.errorString()));
}

Result<> checkHeader(const QByteArray& content, const QString& shown) {
    constexpr qsizetype kVersionAt = 60;
    constexpr qsizetype kApplicationAt = 68;
    if (content.size() < kHeader ||
        qFromBigEndian<quint32>(content.constData() + kApplicationAt) != kProjectApplicationId) {
        return failure(compose(tr("%1 is a database, but not a Buswright project."), shown));
    }
    if (const auto format = qFromBigEndian<quint32>(content.constData() + kVersionAt);
        format > projectMigrations().size()) {
        return failure(compose(tr("%1 has format %2, and this Buswright reads up to format %3. Use a newer one."),
                               shown, format, projectMigrations().size()));
    }
    return {};
}

QVariant schemaOf(Sqlite& db) {
    return db.value("SELECT group_concat(sql, ';') FROM (SELECT sql FROM sqlite_schema WHERE name NOT GLOB "
                    "'sqlite_stat*' ORDER BY name)");
}

/// A view, a computed column or a missing index could make reading run for ever, so the schema must be our own.
bool isSound(Sqlite& db) {
    Sqlite model(":memory:");
    model.migrate(projectMigrations().first(db.value("PRAGMA user_version").toUInt()));
    return schemaOf(db) == schemaOf(model) && db.value("PRAGMA integrity_check(1)") == "ok" &&
           !db.value("PRAGMA foreign_key_check").isValid();
}

/// Checks the limits that must hold before any row is read. core::ProjectSize checks the others while reading.
std::optional<QString> excessIn(Sqlite& db) {
    if (db.value("SELECT max(length(content)) FROM gsd_file").toLongLong() >
        qlonglong{kGsdLimitMegabytes} * kMegabyte) {
        return compose(tr("one of its GSD files is larger than %1 MB, which is the limit"), kGsdLimitMegabytes);
    }
    for (const char* table : {"gsd_file", "device_parameter", "module_parameter", "signal"}) {
        const std::int64_t limit = table == std::string_view("gsd_file") ? kMostStations : kMostParts;
        if (db.value(QString("SELECT count(*) FROM ") + table).toLongLong() > limit) {
            return compose(tr("it has more than %1 rows in %2, which is the limit"), limit, table);
        }
    }
    return std::nullopt;
}

/// The checksum of a file in which `seal` stands for it.
QByteArray sealOf(QByteArray content, const QByteArray& seal) {
    return QCryptographicHash::hash(content.replace(seal, QByteArray(seal.size(), '0')), QCryptographicHash::Sha256)
        .toHex();
}

/// SQLite notices damage to its own structures, but not to the values in them.
bool isSealed(Sqlite& db, const QByteArray& content) {
    const QByteArray seal = db.value("SELECT sha256 FROM seal").toByteArray();
    return seal.size() > 1 && seal == sealOf(content, seal);
}

} // namespace

Result<Project> decodeProject(const QByteArray& content, const QString& shown) {
    BW_TRY(checkHeader(content, shown));
    const QTemporaryDir scratch;
    if (!scratch.isValid()) {
        return noScratchFolder(scratch);
    }
    BW_TRY(writeFile(scratch.filePath("project"), content));

    Sqlite db(scratch.filePath("project"));
    if (!isSound(db)) {
        db.fail(tr("its tables do not fit together"));
    }
    const bool hasSeal = db.value("PRAGMA user_version").toInt() > 1;
    db.migrate(projectMigrations());
    const auto excess = excessIn(db);
    auto project = excess ? failure(*excess) : readTables(db);
    if (project && hasSeal && !isSealed(db, content)) {
        db.fail(tr("its checksum does not fit its content"));
    }
    if (db.failed()) {
        return failure(compose(tr("%1 is damaged: %2. It was left as it is; use a backup."), shown, db.error()));
    }
    if (!project) {
        return failure(compose(tr("%1 cannot be opened: %2."), shown, project.error().message));
    }
    if (!hasSeal) {
        mendOlderSpelling(*project);
    }
    return project;
}

Result<LoadedProject> openProject(const QString& path) {
    if (path == kDemoName) {
        return LoadedProject{demoProject()};
    }
    if (!sqliteHeader(path).isEmpty()) {
        BW_TRY_VALUE(const auto content, readFile(path, kProjectLimitMegabytes, tr("a project")));
        BW_TRY_VALUE(auto project, decodeProject(content, QDir::toNativeSeparators(path)));
        return LoadedProject{std::move(project)};
    }
    BW_TRY(refuseForeign(path));
    auto text = readProjectText(path);
    if (text) {
        mendOlderSpelling(text->project);
    }
    if (!text && path.endsWith(".bwp", Qt::CaseInsensitive) && QFileInfo(path).isReadable()) {
        return failure(
            compose(tr("%1 is not a Buswright project, or its start is damaged."), QDir::toNativeSeparators(path)));
    }
    return text;
}

Result<LoadedProject> openWholeProject(const QString& path) {
    auto loaded = openProject(path);
    if (!loaded || !hasErrors(loaded->findings)) {
        return loaded;
    }
    QStringList lines{compose(tr("%1 cannot be read whole."), QDir::toNativeSeparators(path))};
    for (const Finding& finding : loaded->findings) {
        if (finding.severity == Severity::Error) {
            lines << finding.message;
        }
    }
    return failure(lines.join('\n'));
}

bool isProjectFile(const QString& path) {
    return checkHeader(sqliteHeader(path), path).has_value();
}

Result<QByteArray> encodeProject(const Project& project) {
    if (const auto excess = ProjectSize::excessOf(project)) {
        return failure(compose(tr("The project cannot be stored: %1."), *excess));
    }
    const QTemporaryDir scratch;
    if (!scratch.isValid()) {
        return noScratchFolder(scratch);
    }
    const QByteArray placeholder = QUuid::createUuid().toByteArray(QUuid::Id128).repeated(2);
    {
        Sqlite db(scratch.filePath("project"));
        db.run("PRAGMA synchronous = OFF"); // Only the final copy must reach the disk, not this temporary file.
        db.run(QString("PRAGMA application_id = %1").arg(kProjectApplicationId));
        db.migrate(projectMigrations());
        writeTables(db, project);
        db.insert("seal", {{"sha256", QString(placeholder)}});
        if (db.failed()) {
            return failure(compose(tr("The project cannot be stored: %1."), db.error()));
        }
    }
    BW_TRY_VALUE(QByteArray content, readFile(scratch.filePath("project"), kProjectLimitMegabytes, tr("a project")));
    return content.replace(placeholder, sealOf(content, placeholder));
}

Result<> saveProject(const Project& project, const QString& path, MayReplace may) {
    const auto content = encodeProject(project);
    return content ? writeFile(path, *content, may)
                   : failure(compose(tr("%1 was not written. %2"), QDir::toNativeSeparators(path),
                                     content.error().message));
}

Result<Scenario> openScenario(const QString& path) {
    BW_TRY_VALUE(auto loaded, openWholeProject(path));
    return Scenario{std::move(loaded.project), path == kDemoName ? demoScript() : QStringList()};
}

Result<Connection> prepare(Connection connection) {
    connection.findGsd = [](int ident) { return GsdLibrary().fileFor(ident); };
    if (!connection.isSimulated()) {
        return connection;
    }
    const QString path = connection.port.mid(kSimulatedPrefix.size());
    if (path.isEmpty() && !connection.project) {
        return failure(tr("\"sim:\" needs a project to simulate, as in sim:demo."));
    }
    BW_TRY_VALUE(auto scenario, path.isEmpty() ? Scenario{*connection.project} : openScenario(path));
    // A simulated plant with wire values of its own keeps them, so that others can be tried against it.
    if (connection.wire && scenario.project.wire == WireTable()) {
        scenario.project.wire.values = *connection.wire;
    }
    connection.project = connection.project.value_or(scenario.project);
    connection.scenario = std::move(scenario);
    return connection;
}

} // namespace bw::database
