#include "database/catalog.h"

#include "core/base/files.h"
#include "core/base/language.h"
#include "core/base/text.h"
#include "core/devices/device_summary.h"
#include "database/catalog_schema.h"

#include <QCryptographicHash>
#include <QDir>
#include <QLocale>
#include <QRegularExpression>
#include <QVersionNumber>

namespace bw::database {
namespace {

using namespace core;
using gsd::Key;

struct Language {
    char letter;
    QLocale::Language language;
};

constexpr std::array<Language, 6> kLanguages{{{'e', QLocale::English},
                                              {'g', QLocale::German},
                                              {'f', QLocale::French},
                                              {'i', QLocale::Italian},
                                              {'p', QLocale::Portuguese},
                                              {'s', QLocale::Spanish}}};

QLocale::Language languageOf(const QString& fileName) {
    const auto found = std::ranges::find_if(kLanguages, [&](const Language& known) {
        return fileName.endsWith(QString(".gs") + known.letter, Qt::CaseInsensitive);
    });
    return found == kLanguages.end() ? QLocale::AnyLanguage : found->language;
}

QString searchable(const QString& text) {
    return text.toLower().remove(' ');
}

/// Adds a file to the catalogue. Returns false if it was there already.
bool insert(Sqlite& db, const GsdFile& file) {
    const QByteArray sha256 = QCryptographicHash::hash(file.content, QCryptographicHash::Sha256);
    const QVariant bitmap = file.bitmap.isEmpty() ? QVariant() : file.bitmap;
    if (db.run("UPDATE file SET bitmap = coalesce(?, bitmap) WHERE sha256 = ?", {bitmap, sha256}).numRowsAffected() >
        0) {
        return false;
    }
    const gsd::Device& device = file.device;
    const auto text = [&](Key key) { return QString("") + toText(device.settings.text(key)); };
    const QStringList words{file.name,
                            text(Key::VendorName),
                            text(Key::ModelName),
                            text(Key::OrderNumber),
                            text(Key::SlaveFamily),
                            identText(device.ident())};
    QStringList modules;
    for (const gsd::Module& module : device.modules) {
        modules << toText(module.name) << toText(module.settings.text(Key::InfoText));
    }
    const QVariant id = db.insert(
        "file", {{"sha256", sha256},
                 {"name", file.name},
                 {"vendor", text(Key::VendorName)},
                 {"model", text(Key::ModelName)},
                 {"revision", text(Key::Revision)},
                 {"order_number", text(Key::OrderNumber)},
                 {"ident", int{device.ident()}},
                 {"gsd_revision", device.revision()},
                 {"family", device.isMaster() ? QVariant() : device.settings.number(Key::SlaveFamily).value_or(0)},
                 {"sub_families", text(Key::SlaveFamily)},
                 {"modules", static_cast<int>(device.modules.size())},
                 {"errors", static_cast<int>(file.errors.size())},
                 {"words", searchable(words.join('\n'))},
                 {"bitmap", bitmap}});
    db.insert("content", {{"file", id}, {"bytes", file.content}});
    db.insert("module_index", {{"file", id}, {"words", searchable(modules.join('\n')) + '\n'}});
    return true;
}

CatalogFile fileOf(const QSqlQuery& row) {
    return {row.value("id").toLongLong(),
            row.value("name").toString(),
            row.value("vendor").toString(),
            row.value("model").toString(),
            row.value("revision").toString(),
            row.value("order_number").toString(),
            row.value("ident").toInt(),
            row.value("gsd_revision").toInt(),
            familyPath(row.isNull("family") ? std::nullopt : std::optional(row.value("family").toInt()),
                       row.value("sub_families").toString()),
            row.value("modules").toInt(),
            row.value("errors").toInt(),
            row.value("bitmap").toByteArray()};
}

/// Ranks the files of one device; greater is better. A file that the user can read comes first. The number of modules
/// counts before the Revision, because vendors restart the Revision with a new file name. The Revision is free text, so
/// it counts only if it holds exactly one version number.
auto meritOf(QLocale::Language users, const CatalogFile& file) {
    static const QRegularExpression versionAlone(R"(^\D*(\d{1,3}(?:\.\d{1,3})*)\D*$)");
    const QLocale::Language language = languageOf(file.name);
    return std::tuple(language == users, language == QLocale::English, language == QLocale::AnyLanguage,
                      file.gsdRevision, file.modules,
                      QVersionNumber::fromString(versionAlone.match(file.revision).captured(1)).normalized().segments(),
                      file.id);
}

/// How far a device is from what was typed; less is nearer. A word counts most in the model's name, then in its other
/// names, and least in a module's. Of equal hits, the shorter name is the closer one.
std::pair<int, qsizetype> distanceOf(const CatalogDevice& device, const QStringList& words) {
    std::pair<int, qsizetype> nearest{std::numeric_limits<int>::max(), 0};
    for (const CatalogFile& file : device.files) {
        const QString model = searchable(file.model);
        const QString others =
            searchable(QStringList{file.name, file.vendor, file.orderNumber, identText(file.ident)}.join('\n'));
        int distance = 0;
        for (const QString& word : words) {
            const int elsewhere = others.contains(word) ? 1 : 3;
            distance += model.contains(word) ? 0 : elsewhere;
        }
        nearest = std::min(nearest, {distance, words.isEmpty() ? 0 : model.size()});
    }
    return nearest;
}

std::unexpected<Error> noSuchFile(std::int64_t id) {
    return failure(compose(tr("The catalogue has no file with the id %1."), id));
}

} // namespace

QString CatalogFile::language() const {
    return languageOf(name) == QLocale::AnyLanguage ? QString() : QLocale::languageToString(languageOf(name));
}

QString CatalogImport::summary() const {
    QStringList parts{counted(added, tr("%1 file added"), tr("%1 files added"))};
    if (known > 0) {
        parts << compose(tr("%1 already there"), known);
    }
    if (!skipped.empty()) {
        parts << compose(tr("%1 skipped"), skipped.size());
    }
    if (!guesses.empty()) {
        parts << compose(tr("%1 with a guessed code page"), guesses.size());
    }
    return parts.join(", ");
}

QString Catalog::defaultPath() {
    return qEnvironmentVariable("BUSWRIGHT_CATALOG", core::userDataFolder() + "/buswright/catalog.sqlite");
}

Result<CatalogImport> Catalog::add(const QStringList& paths, const Batch& batch, std::optional<int> codePage) const {
    constexpr int kFilesPerTransaction = 50; // so that a search need not wait for the end
    BW_TRY_VALUE(const auto files, gsdFilesIn(paths));
    CatalogImport import;
    FileTree tree;
    BW_TRY(withCatalog(path_, [&](Sqlite& db) {
        const int total = static_cast<int>(files.size());
        db.run("BEGIN IMMEDIATE");
        for (int done = 1; done <= total && !db.failed() && !batch.stop.stop_requested(); ++done) {
            if (const auto file = loadGsdIn(tree, files.at(done - 1), codePage)) {
                ++(insert(db, **file) ? import.added : import.known);
                if (const auto note = guessNote((*file)->name, (*file)->encoding)) {
                    import.guesses.push_back(*note);
                }
            } else {
                import.skipped.push_back({.rule = gsd::Rule::NotGsd, .message = file.error().message});
            }
            if (done % kFilesPerTransaction == 0) {
                db.run("COMMIT");
                db.run("BEGIN IMMEDIATE");
            }
            if (batch.progress) {
                batch.progress(done, total);
            }
        }
        db.run("COMMIT");
    }));
    return import;
}

Result<std::vector<CatalogDevice>> Catalog::search(const QString& words) const {
    QString statement = "SELECT * FROM file WHERE 1";
    QVariantList values;
    for (const QString& word : words.toLower().simplified().split(' ', Qt::SkipEmptyParts)) {
        statement +=
            " AND (instr(words, ?) OR EXISTS (SELECT 1 FROM module_index m WHERE m.file = id AND instr(m.words, ?)))";
        values << word << word;
    }
    std::map<std::pair<QString, int>, CatalogDevice> byIdentity;
    const auto collect = [&](Sqlite& db) {
        for (QSqlQuery row = db.run(statement, values); db.next(row);) {
            CatalogFile file = fileOf(row);
            byIdentity[{searchable(file.vendor), file.ident}].files.push_back(std::move(file));
        }
    };
    BW_TRY(QFileInfo::exists(path_) ? withCatalog(path_, collect) : Result<>());

    const QLocale::Language users = usersLanguage();
    std::vector<CatalogDevice> devices;
    for (auto& [identity, device] : byIdentity) {
        std::ranges::sort(device.files, std::greater(), std::bind_front(meritOf, users));
        devices.push_back(std::move(device));
    }
    std::ranges::stable_sort(
        devices, {},
        [wanted = words.toLower().simplified().split(' ', Qt::SkipEmptyParts)](const CatalogDevice& device) {
            const CatalogFile& file = device.preferred();
            return std::tuple(distanceOf(device, wanted), file.family.front(), searchable(file.vendor),
                              file.model.toLower());
        });
    return devices;
}

Result<GsdHandle> Catalog::load(std::int64_t id) const {
    Result<GsdHandle> file = noSuchFile(id);
    BW_TRY(withCatalog(path_, [&](Sqlite& db) {
        if (QSqlQuery row =
                db.run("SELECT name, bytes, bitmap FROM file JOIN content ON file = id WHERE id = ?", {qlonglong{id}});
            db.next(row)) {
            file = makeGsd(row.value(0).toString(), row.value(1).toByteArray(), row.value(2).toByteArray());
        }
    }));
    return file;
}

Result<> Catalog::remove(const std::vector<std::int64_t>& ids) const {
    Result<> removed;
    const auto written = withCatalog(path_, [&](Sqlite& db) {
        db.run("BEGIN IMMEDIATE");
        for (const std::int64_t id : ids) {
            if (db.run("DELETE FROM file WHERE id = ?", {qlonglong{id}}).numRowsAffected() == 0) {
                removed = noSuchFile(id);
            }
        }
        db.run(removed ? "COMMIT" : "ROLLBACK");
    });
    return written ? removed : written;
}

} // namespace bw::database
