#include "tests/support/programs.h"

#include <QTemporaryDir>

namespace bw::test::capture_commands_test {

class CaptureCommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void aRealStartUpCompilesBackToItsBytes() {
        BW_NEEDS_SHARED();
        const QString capture = sharedPath("captures/et200s-80e0-startup.txt");
        const QString project = folder_.filePath("et200s.bwp");
        for (const QStringList& gsd : {QStringList(), QStringList{"--gsd", sharedPath("gsd/files")}}) {
            const Run made = cli(QStringList{"capture", "to-project", capture, project, "--replace", "--json"} + gsd);
            QCOMPARE(made.code, 0);
            QCOMPARE(made.at("/slaves/0/reading"), gsd.isEmpty() ? "null" : "1");
            const Run compiled = cli({"project", "compile", project, "--json"});
            BW_CONTAINS(readAll(capture), "3D 3E " + compiled.at("/slaves/0/set_prm") + " 84 16");
            QCOMPARE(compiled.at("/slaves/0/chk_cfg"), "00 10 10");
        }
        QCOMPARE(cli({"capture", "explain", capture, "--json"}).at("/findings"), "[]");
    }

    void realFaultsAreExplained() {
        BW_NEEDS_SHARED();
        const Run festo = cli({"capture", "explain", sharedPath("captures/festo-cpv-0a35.txt"), "--json"});
        QCOMPARE(festo.code, 1);
        QCOMPARE(festo.at("/findings/0/rule") + festo.at("/findings/0/station") + festo.at("/findings/0/telegrams"),
                 "exchange-refused8[20]");
        BW_CONTAINS(festo.at("/findings/0/message"), "its watchdog of 300 ms ran out");
        QCOMPARE(
            cli({"capture", "explain", sharedPath("captures/wrong-baud-rate.txt"), "--json"}).at("/findings/0/rule"),
            "wrong-rate");
    }

    void theMonitorRecordsWhatTheCaptureCommandsRead() {
        const QString file = folder_.filePath("demo.pcap");
        const QStringList listen{"monitor", "--port", "sim:demo", "--seconds", "0.5", "--write", file, "--json"};
        const Run heard = cli(listen);
        QCOMPARE(heard.code, 0);
        const Run read = cli({"capture", "stats", file, "--json"});
        for (const char* key : {"/telegrams", "/illegals", "/stations/2/cycle", "/stations/2/response", "/stations/7",
                                "/token_order", "/baud"}) {
            QCOMPARE(read.at(key), heard.at(key));
        }
        QCOMPARE(read.at("/token_order") + read.at("/illegals"), "[1,2]0");
        BW_CONTAINS(cli(listen).err, "demo.pcap exists. Add --replace");
        BW_CONTAINS(cli({"capture", "explain", file, "--project", "demo"}).out,
                    "Station 12 (Capper valves) never answers");

        const QString part = folder_.filePath("part.pcap");
        QCOMPARE(cli({"capture", "convert", file, part, "--filter", "station == 9"}).code, 0);
        const QByteArray converted = readAll(part);
        BW_CONTAINS(cli({"capture", "convert", folder_.filePath("none.pcap"), part, "--replace"}).err,
                    "none.pcap does not exist");
        QCOMPARE(readAll(part), converted);
        const Run flow =
            cli({"capture", "decode", part, "--project", "demo", "--filter", "reply", "--fields", "--json"});
        QCOMPARE(flow.at("/telegrams/0/source") + flow.at("/telegrams/0/service"), "9Data_Exchange");
        BW_CONTAINS(flow.at("/telegrams/0/fields/1"),
                    R"json("name":"Flow (l/min)","value":"42 (good)","offset":7)json");
    }

    void theMonitorListsExplainsAndNeverSends() {
        const Simulator plant({"demo", "--pty"});
        const Run run = cli({"monitor", "--port", plant.port(), "--seconds", "1", "--filter",
                             "station == 12 || source == 0", "--explain"});
        QCOMPARE(run.code, 1);
        BW_CONTAINS(run.out, "   2    12  Slave_Diag");
        BW_CONTAINS(run.out, "Station 12 never answers");
        QVERIFY(!run.out.contains(QRegularExpression(R"(\.\d{6}     0 )")));
        BW_CONTAINS(run.err, "Time stamps may be late by");
    }

    void aMistakeInAFilterIsPointedAt() {
        const Run run = cli({"capture", "decode", "any", "--filter", "token || statoin == 8"});
        QCOMPARE(run.code, 2);
        BW_CONTAINS(run.err, "  token || statoin == 8\n           ^\n\"statoin\" is no field.");
        BW_CONTAINS(cli({"monitor", "--port", "sim:demo", "--keep", "3"}).err, "--keep goes with --rotate");
    }
};

BW_TEST(CaptureCommandsTest)

} // namespace bw::test::capture_commands_test

#include "capture_commands_test.moc"
