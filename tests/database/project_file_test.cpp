#include "database/project_file.h"
#include "database/sqlite.h"
#include "tests/support/projects.h"

#include <QDirIterator>
#include <QTemporaryDir>

namespace bw::test::project_file_test {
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

    void aFileOfFormat2OpensWhole() {
        const auto loaded = openProject(samplePath("format-2.bwp"));
        BW_SUCCEEDS(loaded);
        QCOMPARE(asText(loaded->project), readAll(samplePath("format-2.json")) + readAll(samplePath("sample.gsd")));
    }

    void noFlippedBitGoesUnnoticed() {
        const QByteArray whole = readAll(samplePath("format-2.bwp"));
        for (const char* value : {"#Profibus_DP", "Hall 2", "Acme"}) {
            QByteArray damaged = whole;
            damaged[whole.indexOf(value) + 1] ^= 1;
            BW_CONTAINS(decodeProject(damaged, "it").error().message, "checksum");
        }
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

    void anotherFileIsRefusedByNameAndLeftAlone_data() {
        QTest::addColumn<QString>("statement");
        QTest::addColumn<QString>("cause");
        QTest::newRow("newer") << "PRAGMA user_version = 3" << "has format 3";
        QTest::newRow("foreign") << "PRAGMA application_id = 0" << "not a Buswright project";
        QTest::newRow("table gone") << "DROP TABLE module_parameter" << "damaged";
        QTest::newRow("dangling") << "DELETE FROM gsd_file" << "damaged";
        QTest::newRow("view") << "CREATE VIEW v AS SELECT 1" << "damaged";
        QTest::newRow("index gone") << "DROP INDEX signal_owner" << "damaged";
        QTest::newRow("computed") << "ALTER TABLE station ADD x ANY AS (zeroblob(1e9))" << "damaged";
        QTest::newRow("large GSD") << "UPDATE gsd_file SET content = zeroblob(33 << 20)" << "larger than 32 MB";
        QTest::newRow("stations") << "WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 1000) "
                                     "INSERT INTO station (address, kind, name) SELECT 1, 'dp-master', '' FROM n"
                                  << "more than 1000 stations";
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

    void noNameInAFileLeadsAnExportOutOfItsFolder() {
        for (const char* name : {"../../evil.gsd", "/tmp/evil.gsd", "..\\evil.gsd", ".bashrc", "run.desktop", "..", "",
                                 "NUL.gsd", "link.gsd"}) {
            const QTemporaryDir outer;
            const QDir inner(outer.filePath("a/b"));
            QVERIFY(inner.mkpath("."));
            QVERIFY(isWindows() || QFile::link(outer.filePath("absent"), inner.filePath("link.gsd")));
            const auto loaded = openProject(tampered(core::compose("UPDATE gsd_file SET name = '%1'", name)));
            BW_SUCCEEDS(writeProjectText(loaded->project, inner.filePath("p.json")));
            QStringList written;
            for (QDirIterator file(outer.path(), QDir::Files | QDir::Hidden, QDirIterator::Subdirectories);
                 file.hasNext();) {
                written << inner.relativeFilePath(file.next());
            }
            written.removeOne("p.json");
            BW_CONTAINS(written.join(' '), QRegularExpression("^(?!NUL)[^./ ][^/ ]*\\.gsd$"));
            BW_SUCCEEDS(openWholeProject(inner.filePath("p.json")));
        }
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

} // namespace bw::test::project_file_test

#include "project_file_test.moc"
