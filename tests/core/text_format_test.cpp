#include "core/compile/compile.h"
#include "core/edit/new_stations.h"
#include "core/formats/demo.h"
#include "core/formats/project_text.h"
#include "gsd/encoding.h"
#include "tests/support/projects.h"

#include <QDir>
#include <QTemporaryDir>

namespace bw::test::text_format_test {
namespace {

using namespace core;

} // namespace

class TextFormatTest : public QObject {
    Q_OBJECT

    Result<LoadedProject> read(const QByteArray& text) {
        return readProjectText(writeAll(folder_.filePath("in.json"), text));
    }

    QTemporaryDir folder_;

private slots:
    void theDemoIsFreeOfProblems() {
        QCOMPARE(textOf(readProjectText(":/demo/bottling-line.json")->findings) +
                     textOf(compile(demoProject()).findings),
                 "");
    }

    void everyFeatureComesBackAsItWasWritten() {
        const auto loaded = readProjectText(samplePath("format-1.json"));
        BW_SUCCEEDS(loaded);
        QCOMPARE(textOf(loaded->findings), "");
        BW_SUCCEEDS(writeProjectText(loaded->project, folder_.filePath("out.json")));
        QCOMPARE(readAll(folder_.filePath("out.json")), readAll(samplePath("format-1.json")));
        QCOMPARE(readAll(folder_.filePath("sample.gsd")), readAll(samplePath("sample.gsd")));
    }

    void textIsReadHoweverItWasSaved() {
        writeAll(folder_.filePath("Vt16.GSD"), demoGsd("BWVT16.gsd")->content);
        const std::string text =
            "// Notes\r\n{\"bus\": {\"baud\": \"500k\"}, \"stations\": [{\"address\": \"0x0C\", \"kind\": "
            "\"DP-Slave\", "
            "\"name\": \"Förderer\", \"gsd\": \".\\\\vt16.gsd\", \"watchdog_ms\": 100.0, \"groups\": 5}]}";
        for (const auto encoding : {gsd::Encoding::Utf8Bom, gsd::Encoding::Utf16Le, gsd::Encoding::Windows1252}) {
            const auto loaded = read(QByteArray::fromStdString(*gsd::encodeText(text, encoding)));
            BW_SUCCEEDS(loaded);
            QCOMPARE(textOf(loaded->findings), "");
            const core::Station& slave = loaded->project.stations.at(0);
            QCOMPARE(compose("%1 %2 %3 %4 %5", loaded->project.rate, slave.label(), *slave.dp.watchdogMs,
                             slave.dp.groups, slave.dp.modules.at(0).name),
                     "500 kbit/s Station 12 (Förderer) 100 5 16 valves");
        }
    }

    void whatIsNoProjectIsRefusedWithItsCause_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("cause");
        QTest::newRow("syntax") << QByteArray("{\n\"stations\": [,]}") << "line 2, column 14";
        QTest::newRow("no stations") << QByteArray("[1]") << "no list of \"stations\"";
        QTest::newRow("newer") << QByteArray(R"({"format": 2, "stations": []})") << "has format 2";
        QTest::newRow("doubled key") << QByteArray(R"({"stations": [], "stations": []})") << "stands twice";
        QTest::newRow("nesting") << QByteArray(100'000, '[') << "limit of 64";
    }

    void whatIsNoProjectIsRefusedWithItsCause() {
        QFETCH(QByteArray, text);
        QFETCH(QString, cause);
        const QString message = read(text).error().message;
        BW_CONTAINS(message, cause);
    }

    void whatCannotBeTakenOverIsAFinding() {
        const auto loaded =
            read(R"({"bus": {"baud": 115200}, "stations": [{"kind": "dp-master"}, {"address": 2, "kind": "plc"},
            {"address": 3, "kind": "dp-slave", "watchdog": 5, "sync": "yes", "groups": [9], "gsd": "absent.gsd"}]})");
        QCOMPARE(rulesOf(loaded->findings),
                 "wrong-type station-incomplete station-incomplete gsd-unreadable wrong-type wrong-type unknown-key");
        QCOMPARE(loaded->findings.back().message,
                 "Station 3: the key \"watchdog\" means nothing here, and is left out. Did you mean \"watchdog_ms\"?");
    }

    void pinnedPresetsNeedNotBeListed() {
        writeAll(folder_.filePath("p.gsd"), slaveGsd("Modular_Station=1\nFixPresetModules=1\nModule=\"P\" "
                                                     "0\nPreset=1\nEndModule\nModule=\"A\" 0x10\nEndModule")
                                                ->content);
        for (const char* modules : {R"([{"name": "a"}])", R"([{"name": "P"}, {"name": "A"}])"}) {
            const auto loaded =
                read(QByteArray(R"({"stations": [{"address": 3, "kind": "dp-slave", "gsd": "p.gsd", "modules": )") +
                     modules + "}]}");
            QCOMPARE(hex(compile(loaded->project).slaves.at(0).layout.cfg), "00 10");
        }
    }

    void anExportStaysInItsFolderAndOverwritesNoGsdFile() {
        const QDir target(folder_.filePath("export"));
        QVERIFY(target.mkpath("."));
        writeAll(target.filePath("taken.gsd"), "another");
        Project project;
        for (const char* name : {"../../escape.gsd", "taken.gsd"}) {
            project.add(newStation(project, makeGsd(name, demoGsd("BWVT16.gsd")->content)));
        }
        BW_SUCCEEDS(writeProjectText(project, target.filePath("p.json")));
        QCOMPARE(target.entryList(QDir::Files, QDir::Name).join(' '), "__.._escape.gsd p.json taken-2.gsd taken.gsd");
        QCOMPARE(readAll(target.filePath("taken.gsd")), "another");
    }
};

BW_TEST(TextFormatTest)

} // namespace bw::test::text_format_test

#include "text_format_test.moc"
