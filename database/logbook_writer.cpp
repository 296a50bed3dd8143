#include "core/base/file_claim.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/diagnosis/kinds.h"
#include "database/logbook.h"
#include "database/logbook_tables.h"

#include <QCryptographicHash>
#include <QDir>
#include <QFileInfo>
#include <QUuid>

namespace bw::database {
namespace {

using namespace core;

QVariant millisecondsOf(Instant time) {
    return qlonglong{std::chrono::floor<std::chrono::milliseconds>(time).count()};
}

class LogWriter {
public:
    LogWriter(QString path, std::shared_ptr<QLockFile> lock) : path_(std::move(path)), lock_(std::move(lock)) {}

    /// Makes the file if it is not there. It may have been renamed or deleted since the last time.
    Result<> prepare(std::optional<int> megabytes) {
        const bool isNew = !QFileInfo::exists(path_) || (QFileInfo(path_).isFile() && QFileInfo(path_).size() == 0);
        BW_TRY(isNew ? Result<>() : checkIsLogbook(path_));
        Sqlite db(path_);
        prepareLogbook(db);
        // A file that is read-only should fail now, and not at night.
        db.run("UPDATE setting SET megabytes = coalesce(?, megabytes)",
               {megabytes ? QVariant(*megabytes) : QVariant()});
        megabytes_ = db.value("SELECT megabytes FROM setting").toInt();
        return outcomeOf(db);
    }

    Result<> write(const LogUpdate& update) {
        BW_TRY(isReady() ? Result<>() : prepare(megabytes_));
        Sqlite db(path_);
        db.run("BEGIN IMMEDIATE");
        Run run = update.run == run_.number ? run_ : Run{update.run, QUuid::createUuid().toString()};
        const bool isLive = update.capture.isEmpty();
        if (isLive) {
            noteListening(db, update);
        }
        if (!update.entries.empty() || !run.faults.empty() || run.isStored || !isLive) {
            BW_TRY(store(db, run, update));
        }
        makeRoom(db);
        db.run("COMMIT");
        BW_TRY(outcomeOf(db));
        run_ = std::move(run);
        hasListened_ = hasListened_ || isLive;
        return {};
    }

private:
    struct Stored {
        qlonglong id;
        LogUpdate::Entry entry; ///< with only its last occurrence
    };
    struct Run {
        std::int64_t number = 0;
        QString token{};
        bool isStored = false;
        std::shared_ptr<const Project> names{};
        std::map<std::int64_t, Stored> faults{}; ///< Those that may still change, by the journal's id.
    };

    Result<> outcomeOf(const Sqlite& db) const {
        return db.failed() ? failure(compose(core::tr("%1 cannot be written: %2."), QDir::toNativeSeparators(path_),
                                             db.error()))
                           : Result<>();
    }

    bool isReady() const {
        return checkIsLogbook(path_) &&
               Sqlite(path_).value("PRAGMA user_version").toInt() == std::ssize(logbookMigrations());
    }

    /// The first time, it ends what the listener before had left open, and notes the gap since.
    void noteListening(Sqlite& db, const LogUpdate& update) const {
        const QVariant before = db.value("SELECT until_ms FROM listening");
        if (!hasListened_ && !before.isNull()) {
            db.run("UPDATE incident SET went_ms = max(came_ms, ?) WHERE went_ms IS NULL AND is_live", {before});
            db.run("UPDATE run SET is_over = 1 WHERE capture IS NULL");
            if (const Instant since = instantOf(QDateTime::fromMSecsSinceEpoch(before.toLongLong(), Qt::UTC));
                since < opened_) {
                Fault gap{{FaultKind::LogGap}};
                gap.spans = {{since, opened_}};
                Run run{.token = QUuid::createUuid().toString()};
                static_cast<void>(store(
                    db, run, {.isOver = true, .state = {.now = opened_}, .entries = {{0, {gap}}}})); // It has no names.
            }
        }
        const Instant until = update.state.now > Time() ? update.state.timeOfDay(update.state.now) : presentInstant();
        db.run("REPLACE INTO listening (rowid, until_ms) VALUES (1, ?)", {millisecondsOf(until)});
    }

    static Result<> store(Sqlite& db, Run& run, const LogUpdate& update) {
        const Faults& state = update.state;
        QVariant id = db.value("SELECT id FROM run WHERE token = ?", {run.token});
        std::map<std::int64_t, Stored> lost;
        if (id.isNull()) {
            const QVariant capture = update.capture.isEmpty() ? QVariant() : QVariant(update.capture);
            db.run("DELETE FROM run WHERE capture = ?", {capture}); // An earlier try may have been cut short.
            id =
                db.run("INSERT INTO run VALUES (NULL, ?, ?, 0, 0, 0, '[]', NULL)", {run.token, capture}).lastInsertId();
            lost = std::exchange(run.faults, {});
            run.names.reset();
            run.isStored = true;
        }
        db.run("UPDATE run SET is_over = ?, has_holes = ?, until_ns = ?, clock = ? WHERE id = ?",
               {update.isOver ? 1 : 0, state.hasHoles ? 1 : 0, qlonglong{state.now.count()},
                packClock(state.clockSteps), id});

        // A new file begins with the faults that last.
        for (const auto& [number, old] : lost) {
            if (old.entry.fault.lasts()) {
                storeFault(db, id, run, number, {old.entry.fault});
            }
        }
        for (const auto& [number, entry] : update.entries) {
            storeFault(db, id, run, number, entry);
        }
        for (const auto& [number, telegrams] : update.excerpts) {
            db.run("REPLACE INTO excerpt VALUES (?, ?, ?)", {id, qlonglong{number}, packTelegrams(telegrams)});
        }
        if (state.names != run.names && !run.faults.empty()) {
            BW_TRY(storeNames(db, id, run.names = state.names));
        }
        std::erase_if(run.faults, [&](const auto& known) {
            return known.second.entry.fault.spans.back().went < state.now - Journal::kFoldingTime * 3;
        });
        return {};
    }

    static void storeFault(Sqlite& db, const QVariant& runId, Run& run, std::int64_t number,
                           const LogUpdate::Entry& entry) {
        const Fault& fault = entry.fault;
        auto known = run.faults.find(number);
        if (known == run.faults.end()) {
            known = run.faults.emplace(number, db.value("SELECT next_id FROM setting").toLongLong()).first;
            db.run("UPDATE setting SET next_id = next_id + ?", {fault.parts});
        }
        Stored& stored = known->second;
        db.run("INSERT INTO fault VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET lasts = excluded.lasts, "
               "more = excluded.more",
               {stored.id, fault.parts, runId, infoOf(fault.kind).key, fault.lasts() ? 1 : 0,
                entry.excerpt ? QVariant(qlonglong{*entry.excerpt}) : QVariant(), packFault(fault)});
        db.run("REPLACE INTO occurrences VALUES (?, ?, ?)",
               {stored.id, qlonglong{fault.spans.front().came.count()}, packSpans(fault.spans)});
        stored.entry = entry;
        stored.entry.fault.spans = std::vector{fault.spans.back()};
    }

    static Result<> storeNames(Sqlite& db, const QVariant& runId, const std::shared_ptr<const Project>& names) {
        if (names && !names->stations.empty()) {
            BW_TRY_VALUE(const QByteArray packed, packNames(*names));
            const QByteArray hash = QCryptographicHash::hash(packed, QCryptographicHash::Sha256);
            db.run("INSERT OR IGNORE INTO names VALUES (NULL, ?, ?)", {hash, packed});
            db.run("UPDATE run SET names = (SELECT id FROM names WHERE hash = ?) WHERE id = ?", {hash, runId});
            db.run(kDropUnusedNames);
        }
        return {};
    }

    void makeRoom(Sqlite& db) const {
        const auto isFull = [&] {
            return (db.value("PRAGMA page_count").toLongLong() - db.value("PRAGMA freelist_count").toLongLong()) *
                       db.value("PRAGMA page_size").toLongLong() >
                   std::int64_t{megabytes_} * kMegabyte;
        };
        // The newest telegrams are worth more than the oldest incidents. The last occurrence of a fault that lasts
        // stays.
        for (const char* dropOldest :
             {"DELETE FROM traffic WHERE incident IN (SELECT incident FROM traffic ORDER BY incident LIMIT 4)",
              "DELETE FROM excerpt WHERE rowid IN (SELECT rowid FROM excerpt ORDER BY rowid LIMIT min(4, max((SELECT "
              "count(*) FROM excerpt) - 10, 0)))",
              "DELETE FROM incident WHERE id IN (SELECT id FROM incident ORDER BY id LIMIT 50)",
              "DELETE FROM occurrences WHERE rowid IN (SELECT old.rowid FROM occurrences AS old JOIN fault ON fault.id "
              "= old.fault "
              "JOIN run ON run.id = fault.run WHERE NOT lasts OR is_over OR "
              "EXISTS (SELECT 1 FROM occurrences WHERE fault = old.fault AND first_ns > old.first_ns) ORDER BY "
              "old.rowid LIMIT 20)",
              "DELETE FROM excerpt WHERE rowid = (SELECT min(rowid) FROM excerpt)"}) {
            while (isFull() && db.run(dropOldest).numRowsAffected() > 0) {
                db.run("DELETE FROM fault WHERE NOT EXISTS (SELECT 1 FROM occurrences WHERE fault = id)");
                db.run("DELETE FROM run WHERE is_over AND NOT EXISTS (SELECT 1 FROM fault WHERE run = run.id)");
                db.run(kDropUnusedNames);
            }
        }
    }

    static constexpr const char* kDropUnusedNames =
        "DELETE FROM names WHERE NOT EXISTS (SELECT 1 FROM run WHERE names = names.id)";

    QString path_;
    std::shared_ptr<QLockFile> lock_;
    int megabytes_ = Logbook::kUsualMegabytes;
    Instant opened_ = presentInstant();
    bool hasListened_ = false;
    Run run_;
};

} // namespace

Result<LogSink> Logbook::openForWriting(std::optional<int> megabytes) const {
    BW_TRY_VALUE(auto lock, reserveForWriting(path_));
    const auto writer = std::make_shared<LogWriter>(QFileInfo(path_).absoluteFilePath(), std::move(lock));
    BW_TRY(writer->prepare(megabytes));
    return [writer](const LogUpdate& update) { return writer->write(update); };
}

} // namespace bw::database
