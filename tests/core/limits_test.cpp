#include "core/model/limits.h"
#include "database/project_file.h"
#include "tests/support/projects.h"

#include <QTemporaryDir>

namespace bw::test::limits_test {

class LimitsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void whatIsTooLargeIsRefusedWithTheFileAndTheLimit_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("content");
        QTest::addColumn<QString>("limit");
        const QByteArray gsd = "#Profibus_DP\nIdent_Number=1\n";
        const auto slave = [](const QByteArray& keys) {
            return "{\"stations\":[{\"address\":3,\"kind\":\"dp-slave\"," + keys + "}]}";
        };
        QByteArray keys;
        for (int key = 0; key < 5000; ++key) {
            keys += '"' + QByteArray::number(key) + "\":0,";
        }
        QTest::newRow("GSD bytes") << "a.gsd" << gsd + QByteArray(32 << 20, ' ') << "32 MB";
        QTest::newRow("GSD lines") << "a.gsd" << gsd + QByteArray(500'000, '\n') << "500000 lines";
        QTest::newRow("GSD modules") << "a.gsd" << gsd + QByteArray("Module=\"\" 0\nEndModule\n").repeated(20'001)
                                     << "20000 modules";
        QTest::newRow("nesting") << "a.json" << QByteArray(100, '[') << "limit of 64";
        QTest::newRow("keys") << "a.json" << slave(keys + "\"x\":0") << "4096 keys";
        QTest::newRow("values") << "a.json" << '[' + QByteArray("0,").repeated(3'000'000) << "3000000 values";
        QTest::newRow("modules") << "a.json" << slave("\"modules\":[" + QByteArray("{},").repeated(32'000) + "{}]")
                                 << "32000 plugged modules";
        QTest::newRow("parts") << "a.json" << slave("\"cfg\":\"" + QByteArray("10").repeated(500'001) + '"')
                               << "500000 parameters";
    }

    void whatIsTooLargeIsRefusedWithTheFileAndTheLimit() {
        QFETCH(QString, name);
        QFETCH(QByteArray, content);
        QFETCH(QString, limit);
        const QString path = writeAll(folder_.filePath(name), content);
        const auto failureOf = [](const auto& result) { return result ? "it opened" : result.error().message; };
        const QString message =
            name.endsWith("gsd") ? failureOf(core::loadGsd(path)) : failureOf(database::openProject(path));
        BW_CONTAINS(message, name);
        BW_CONTAINS(message, limit);
    }

    void whatCouldNotBeOpenedAgainIsNotSaved() {
        core::Project project;
        project.stations.resize(core::kMostStations + 1);
        BW_CONTAINS(database::saveProject(project, folder_.filePath("large.bwp")).error().message, "1000 stations");
    }

    void aGsdFileMustBeAnOrdinaryOne() {
        const QString path = writeAll(folder_.filePath("p.json"),
                                      "{\"stations\":[{\"address\":3,\"kind\":\"dp-slave\",\"gsd\":\".\"}]}");
        BW_CONTAINS(textOf(database::openProject(path)->findings), "is not an ordinary file");
    }
};

BW_TEST(LimitsTest)

} // namespace bw::test::limits_test

#include "limits_test.moc"
