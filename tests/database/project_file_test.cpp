#include "database/project_file.h"
#include "database/sqlite.h"
#include "tests/support/projects.h"

#include <QDir>
#include <QTemporaryDir>

#ifdef Q_OS_UNIX
#include <csignal>

#include <sys/resource.h>
#endif

namespace bw::test {
namespace {

using namespace database;

} // namespace

class ProjectFileTest : public QObject {
    Q_OBJECT

    QByteArray asText(const core::Project& project) {
        const QTemporaryDir folder;
        return writeProjectText(project, folder.filePath("p.json"))
                   ? readAll(folder.filePath("p.json")) + readAll(folder.filePath("sample.gsd"))
                   : QByteArray();
    }

    QByteArray sampleText() { return readAll(samplePath("format-1.json")) + readAll(samplePath("sample.gsd")); }

    /// The sample, after this statement.
    QString tampered(const QString& statement) {
        QString path = writeAll(folder_.filePath("tampered.bwp"), readAll(samplePath("format-1.bwp")));
        Sqlite db(path);
        db.run("PRAGMA foreign_keys = OFF");
        db.run(statement);
        return path;
    }

    QTemporaryDir folder_;

private slots:
    void aFileOfFormat1OpensWhole() {
        const auto loaded = openProject(samplePath("format-1.bwp"));
        BW_SUCCEEDS(loaded);
        QCOMPARE(asText(loaded->project), sampleText());
    }

    void whatIsSavedComesBackWithItsGsdFiles() {
        const QTemporaryDir elsewhere;
        const QString path = elsewhere.filePath("a project.bwp");
        BW_SUCCEEDS(saveProject(openProject(samplePath("format-1.json"))->project, path));
        QCOMPARE(asText(openProject(path)->project), sampleText());
        QCOMPARE(QDir(elsewhere.path()).entryList(QDir::Files | QDir::Hidden), QStringList{"a project.bwp"});

        Sqlite db(path);
        QCOMPARE(db.value("PRAGMA application_id").toInt(), 0x42575250);
        QCOMPARE(db.value("SELECT count(*) FROM gsd_file").toInt(), 1);
        db.run("INSERT INTO module (station, position, name) VALUES (99, 0, 'x')");
        BW_CONTAINS(db.error(), "FOREIGN KEY");
    }

    void wrongValuesAndAnyTextCanBeSaved() {
        core::Project project = projectWith(nullptr, {"x"});
        project.name = "'); DROP TABLE station; -- <b>%1</b> ☃";
        project.overrides[core::BusValue::Retries] = -5;
        project.stations.back().address = 999;
        project.stations.back().dp.parameters = {{"a", QString("12")}, {"b", std::int64_t{1} << 40}, {"", QString()}};
        BW_SUCCEEDS(saveProject(project, folder_.filePath("odd.bwp")));
        QVERIFY(openProject(folder_.filePath("odd.bwp"))->project == project);
    }

    void aFailedSaveLeavesTheOldFile() {
        const QString path = folder_.filePath("kept.bwp");
        BW_SUCCEEDS(saveProject(core::newProject(), path));
        const QByteArray before = readAll(path);
#ifdef Q_OS_UNIX
        // As on a full disk.
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit tight{4096, usual.rlim_max};
        static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
        setrlimit(RLIMIT_FSIZE, &tight);
        const auto saved = saveProject({.name = "Another"}, path);
        setrlimit(RLIMIT_FSIZE, &usual);
        QVERIFY(!saved);
#endif
        QCOMPARE(readAll(path), before);
        BW_CONTAINS(saveProject({}, folder_.filePath("absent/p.bwp")).error().message, "its folder does not exist");
    }

    void anotherFileIsRefusedByNameAndLeftAlone_data() {
        QTest::addColumn<QString>("statement");
        QTest::addColumn<QString>("cause");
        QTest::newRow("newer") << "PRAGMA user_version = 2" << "has format 2";
        QTest::newRow("foreign") << "PRAGMA application_id = 0" << "not a Buswright project";
        QTest::newRow("table gone") << "DROP TABLE module_parameter" << "damaged";
        QTest::newRow("dangling") << "DELETE FROM gsd_file" << "damaged";
        QTest::newRow("view") << "CREATE VIEW v AS SELECT 1" << "damaged";
    }

    void anotherFileIsRefusedByNameAndLeftAlone() {
        QFETCH(QString, statement);
        QFETCH(QString, cause);
        const QString path = tampered(statement);
        const QByteArray before = readAll(path);
        const QString message = openProject(path).error().message;
        BW_CONTAINS(message, cause);
        BW_CONTAINS(message, "tampered.bwp");
        QCOMPARE(readAll(path), before);
    }

    void aFileThatIsCutOffIsRefused() {
        const QByteArray whole = readAll(samplePath("format-1.bwp"));
        for (const qsizetype size : {qsizetype{0}, qsizetype{50}, qsizetype{5000}, whole.size() / 2}) {
            QVERIFY(!openProject(writeAll(folder_.filePath("cut.bwp"), whole.left(size))));
        }
    }

    void migrationsRunFromWhereAFileStands() {
        const std::array scripts{"CREATE TABLE t (a);\nINSERT INTO t VALUES (1);\n", "UPDATE t SET a = a + 10;\n",
                                 "UPDATE t SET a = 0;\nnonsense;\n"};
        const QString path = folder_.filePath("migrated.db");
        for (const std::size_t known : {1, 2, 2, 3}) {
            Sqlite(path).migrate(std::span(scripts).first(known));
        }
        Sqlite db(path);
        QCOMPARE(db.value("SELECT a FROM t").toInt(), 11); // the script that failed has left nothing
        QCOMPARE(db.value("PRAGMA user_version").toInt(), 2);
    }
};

BW_TEST(ProjectFileTest)

} // namespace bw::test

#include "project_file_test.moc"
