#include "tests/support/programs.h"

#include <QTemporaryDir>

namespace bw::test::file_commands_test {

class FileCommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void gsdShowGivesTheDocumentedFields() {
        const Run run = cli({"gsd", "show", samplePath("sample.gsd"), "--json"});
        QCOMPARE(run.code, 0);
        QCOMPARE(run.at(""),
                 R"({"vendor":"Buswright","model":"Sample","ident":4660,"user_prm":"00 00 00 01","modules":[)"
                 R"({"name":"In","reference":1,"cfg":"10","input_bytes":1,"output_bytes":0,"user_prm":"01"},)"
                 R"({"name":"Out","reference":null,"cfg":"61","input_bytes":0,"output_bytes":4,"user_prm":""}]})");
        BW_CONTAINS(cli({"gsd", "show", samplePath("sample.gsd"), "--module", "in"}).out, "0 (\"slow\"), 1 (\"fast\")");
    }

    void aProjectIsImportedCheckedCompiledAndExported() {
        const QString file = folder_.filePath("demo.bwp");
        QCOMPARE(cli({"project", "export", "demo", folder_.filePath("a.json")}).code, 0);
        QCOMPARE(cli({"project", "import", folder_.filePath("a.json"), file}).code, 0);
        QCOMPARE(cli({"--json", "project", "check", file}).at(""), R"({"findings":[]})");
        const Run compiled = cli({"project", "--json", "compile", file});
        QCOMPARE(
            compiled.at("/slaves/2"),
            R"({"address":5,"set_prm":"88 0B 01 FF B7 04 00 00 20 00","chk_cfg":"D1","input_bytes":4,"output_bytes":0})");
        QCOMPARE(compiled.at("/bus/max_tsdr"), "256");
        QCOMPARE(compiled.at("/cycle_bits"), "6304");
        BW_CONTAINS(cli({"project", "compile", file}).out, "Default for DP and FMS on one bus");
        QCOMPARE(cli({"project", "compile", file, "--usb", "1", "--json"}).at("/bus/slot_time"), "12000");
        QCOMPARE(cli({"project", "export", file, folder_.filePath("b.json")}).code, 0);
        QCOMPARE(readAll(folder_.filePath("b.json")), readAll(folder_.filePath("a.json")));
    }

    void errorsInAProjectGiveExit1() {
        const QString text =
            writeAll(folder_.filePath("bad.json"), R"({"stations": [{"address": 200, "kind": "dp-master"}]})");
        const Run run = cli({"project", "check", text, "--json"});
        QCOMPARE(run.code, 1);
        QCOMPARE(
            run.at("/findings/0"),
            R"({"severity":"error","rule":"address-range","message":"Station 200 (DP master): an address lies between 0 and 125.","station":200})");
    }

    void swappedPathsCostNoFile() {
        const QString project = writeAll(folder_.filePath("keep.bwp"), readAll(samplePath("format-1.bwp")));
        const QString text = writeAll(folder_.filePath("keep.json"), R"({"stations": []})");
        QCOMPARE(cli({"project", "import", project, text}).code, 2);
        QCOMPARE(cli({"project", "export", text, project}).code, 2);
        QCOMPARE(readAll(text), R"({"stations": []})");
        QCOMPARE(readAll(project), readAll(samplePath("format-1.bwp")));
    }

    void aLogIsDecodedAndItsGarbageExplained() {
        const Run run = cli(
            {"capture", "decode",
             writeAll(folder_.filePath("log.txt"), "68 06 06 68 88 82 7D 3E 3E 21 24 16\nE5\nE7 A7 DA\n"), "--json"});
        QCOMPARE(run.code, 1);
        QVERIFY(run.at("/telegrams/0")
                    .startsWith(R"({"valid":true,"source":2,"destination":8,"service":"Chk_Cfg","data":"21")"));
        QVERIFY(run.at("/telegrams/1")
                    .startsWith(R"({"valid":true,"source":8,"destination":2,"service":"Chk_Cfg","data":"")"));
        QCOMPARE(run.at("/telegrams/2/valid"), "false");
        BW_CONTAINS(run.at("/findings/0/message"), "rate");
    }

    void whatCannotRunGivesExit2AndItsCause_data() {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QString>("cause");
        QTest::newRow("nothing") << "" << "live-list";
        QTest::newRow("group alone") << "dp" << "get-cfg";
        QTest::newRow("unknown") << "frobnicate" << "frobnicate";
        QTest::newRow("no port") << "live-list" << "--port";
        QTest::newRow("address") << "dp diag 127 --port sim:demo" << "from 0 to 126";
        QTest::newRow("rate") << "live-list --port sim:demo --baud 115200" << "19200";
        QTest::newRow("no file") << "gsd show absent.gsd" << "absent.gsd does not exist";
        QTest::newRow("missing port") << "live-list --port absent-adapter" << "Plug the adapter in";
        QTest::newRow("rule 4") << "dp set-address 3 4 --port absent-adapter"
                                << "Station 3 will get the address 4, and keep it. Add --yes";
        QTest::newRow("rule 4, outputs") << "dp exchange 3 --output 0102 --port absent-adapter"
                                         << "set to 01 02. Add --yes";
        QTest::newRow("rule 4, control") << "dp control all sync --port absent-adapter" << "Add --yes";
    }

    void whatCannotRunGivesExit2AndItsCause() {
        QFETCH(QString, line);
        QFETCH(QString, cause);
        const Run run = cli(line.split(' ', Qt::SkipEmptyParts));
        QCOMPARE(run.code, 2);
        QCOMPARE(run.out, "");
        BW_CONTAINS(run.err, cause);
    }
};

BW_TEST(FileCommandsTest)

} // namespace bw::test::file_commands_test

#include "file_commands_test.moc"
