#include "core/formats/project_text.h"
#include "tests/support/fms_rig.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

namespace bw::test::fms_commands_test {
namespace {

Run on(const QString& port, const QString& words, const QStringList& more = {}) {
    return cli(words.split(' ') + QStringList{"--port", port, "--json"} + more);
}

} // namespace

class FmsCommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString saved(const core::Project& project) {
        const QString path = folder_.filePath("project.json");
        return writeProjectText(project, path) ? path : QString();
    }

private slots:
    void theExampleChecksCleanAndWorksInProcess() {
        BW_NEEDS_SHARED();
        const QString example = sharedPath("examples/fms.json");
        QCOMPARE(cli({"project", "check", example, "--json"}).at("/findings"), "[]");
        const QString port = "sim:" + example;
        QCOMPARE(on(port, "fms read --cref 2 100 --address 1").json().dump(), R"({"data":"00 3D","values":[61]})");
        QCOMPARE(on(port, "fms read --cref 2 200.10").at("/values"), "[513]");
        QCOMPARE(on(port, "fms read --cref 3 100").at("/values"), "[21.5]");
        QCOMPARE(on(port, "fms write --cref 3 100 -4.25").code, 0);
        QCOMPARE(on(port, "fms identify --cref 3").at("/model"), "Sensor");
        QCOMPARE(on(port, "fms status --cref 2").at("/physical"), "0");
        QCOMPARE(on(port, "fms get-od --cref 2").at("/objects/1/count"), "10");

        const Run refused = on(port, "fms read --cref 2 999");
        QCOMPARE(refused.code, 1);
        QCOMPARE(refused.at("/error/class") + ' ' + refused.at("/error/code"), "6 7");
        BW_CONTAINS(refused.at("/error/message"), "Station 2 (Server) refuses: The object does not exist");
        QCOMPARE(on(port, "fms write --cref 2 200 1 2").at("/error/code"), "8");
        QCOMPARE(on(port, "fms write --cref 2 100 70000").code, 2);
        QCOMPARE(on(port, "fms read --cref 9 100").code, 2);
    }

    void theExampleWorksOverAPty_data() {
        QTest::addColumn<QStringList>("serving");
        QTest::addColumn<QString>("cref");
        QTest::newRow("MSAC") << QStringList{"--slaves-only"} << "3";
        QTest::newRow("MMAC") << QStringList{"--without", "1"} << "2";
    }
    void theExampleWorksOverAPty() {
        BW_NEEDS_SHARED();
        QFETCH(QStringList, serving);
        QFETCH(QString, cref);
        const QString example = sharedPath("examples/fms.json");
        const Simulator simulator(QStringList{example, "--pty"} + serving);
        const QStringList options{"--project", example, "--cref", cref};
        const Run asked = on(simulator.port(), "fms write 100 42", options);
        QCOMPARE(asked.code, 2);
        BW_CONTAINS(asked.err, "will have its object 100 set to 42. Add --yes");

        const Run written = on(simulator.port(), "fms write 100 42 --yes", options);
        QVERIFY2(written.code == 0, qPrintable(written.err));
        BW_CONTAINS(written.err, "may not work with real devices yet");
        const Run read = on(simulator.port(), "fms read 100", options);
        QVERIFY2(read.at("/values") == "[42]", qPrintable(read.err));
    }

    void aMismatchOnTheBusIsToldWithItsCause() {
        const auto told = [&](const char* changes) {
            return on("sim:" + saved(edited(fmsPair("MSAC"), changes)), "fms open --cref 2");
        };
        const Run counters = told("1.scc=3");
        QCOMPARE(counters.code, 1);
        QCOMPARE(counters.at("/error/layer") + counters.at("/error/code"), "lli0");
        BW_CONTAINS(counters.err, "Our SCC is 3, and its RCC only 1.");
        BW_CONTAINS(told("2.server=read").err, "It does not serve get-od-long, write.");
        BW_CONTAINS(told("2.remote_sap=9").err,
                    "The project shows: Station 2 (FMS slave), CREF 2: its remote SAP is 9");
    }

    void typesComeFromThePartnerWhereTheProjectLacksThem() {
        core::Project project = edited(fmsPair("MSAC"), "1.0.byte_order=lsb-first");
        const QString port = "sim:" + folder_.filePath("whole.json");
        QVERIFY(writeProjectText(project, port.mid(4)).has_value());
        stationAt(project, 2).fms.objects.clear();
        const QStringList ours{"--project", saved(project), "--cref", "2"};
        QCOMPARE(on(port, "fms read 300", ours).json().dump(),
                 R"({"data":"FF 00 00 AC 41 61 62 20 20","values":[true,21.5,"ab"]})");
        QCOMPARE(on(port, "fms write 300 false 1,5 xyz", ours).code, 0);
        QCOMPARE(on(port, "fms write 100 --raw 01 02", ours).code, 0);
        QCOMPARE(on(port, "fms read 100 --type uint8", ours).at("/values"), "[0,61]");
    }

    void theDemosPairIsWatched() {
        const Run watched = on("sim:demo", "fms watch --cref 2 100 101.2 --seconds 8 --interval 1000");
        QCOMPARE(watched.code, 0);
        QCOMPARE(watched.json()["readings"].size(), 16);
        QCOMPARE(watched.at("/readings/1/values"), "[510]");
        BW_CONTAINS(watched.at("/indications"), "Station 30 (Checkweigher) reports 100 (Weight (g)): ");
        BW_CONTAINS(watched.at("/indications"), "signals event 110 (Bottle rejected)");
        QCOMPARE(watched.at("/crl/0/state"), "open");
    }

    void theFdlUsersHaveTheirCommands() {
        const QString defined = "sim:" + saved(fmsPair("MMAC", "fdl-defined"));
        QCOMPARE(on(defined, "fms read --cref 2 200.9 --count 2").at("/values"), "[0,513]");
        QCOMPARE(on(defined, "fms write --cref 2 200.2 5 6").code, 0);
        QCOMPARE(on(defined, "fdl send --cref 2 01").at("/error/number"), "155");

        const QString project = saved(fmsPair("MMAC", "fdl-transparent"));
        QCOMPARE(on("sim:" + project, "fdl send --cref 2 CA FE").code, 0);
        QCOMPARE(on("sim:" + project, "fdl receive --cref 2 --count 1 --seconds 1").code, 1);
        Simulator simulator({project, "--tcp", "0", "--without", "1"});
        simulator.command("every 300 send 2 2 CA FE");
        QCOMPARE(on(simulator.port(), "fdl receive --cref 2", {"--project", project}).at("/indications/0/data"),
                 "CA FE");
    }

    void ourOwnObjectsAreSent() {
        const QString port = "sim:" + saved(fmsPair("BRCT"));
        QCOMPARE(on(port, "fms report --cref 2 400 --number 3").code, 0);
        BW_CONTAINS(on(port, "fms report --cref 2 401").err, "Our own object 401: The object does not exist");
        BW_CONTAINS(on(port, "fms watch --set 100=x --seconds 1").err, "\"x\" is no uint16");
    }

    void aProjectIsConnectedFixedAndExchangedWithASpreadsheet() {
        const QString file = folder_.filePath("p.bwp");
        const QString sheet = folder_.filePath("crl.csv");
        QCOMPARE(cli({"project", "import", saved(fmsPair("MSAC")), file}).code, 0);
        QCOMPARE(cli({"project", "connect", file, "2", "1", "--type", "MSCY", "--json"}).at("/crefs"), "[3,3]");
        BW_CONTAINS(cli({"project", "connect", file, "1", "2", "--type", "MMAC"}).err, "is a slave");
        QCOMPARE(cli({"project", "export-crl", file, "1", sheet, "--json"}).at("/rows"), "2");

        const QByteArray exported = readAll(sheet);
        const Run broken =
            cli({"project", "import-crl", file, "1", writeAll(sheet, QByteArray(exported).replace("MSCY", "?"))});
        QCOMPARE(broken.code, 1);
        BW_CONTAINS(broken.out, "crl.csv:3:2: error: Type is \"?\"");
        const Run mismatched =
            cli({"project", "import-crl", file, "1", writeAll(sheet, QByteArray(exported).replace("MSCY", "MSCY_SI"))});
        QCOMPARE(mismatched.code, 1);
        BW_CONTAINS(mismatched.out, "2 rows imported.");
        const Run checked = cli({"project", "check", file, "--json"});
        QCOMPARE(checked.at("/findings/0/rule") + checked.at("/findings/0/cref"), "type-mismatch3");
        QCOMPARE(cli({"project", "fix", file, "--dry-run"}).code, 0);
        QCOMPARE(cli({"project", "check", file}).code, 1);
        QCOMPARE(cli({"project", "fix", file, "--json"}).at("/findings"), "[]");
        QCOMPARE(cli({"project", "check", file}).code, 0);
    }

    void numbersAreLookedUp() {
        BW_CONTAINS(cli({"fms", "explain", "0x81"}).out, "error 0x81 (129): The partner has refused the service.");
        QCOMPARE(cli({"fms", "explain", "class", "6", "7", "--json"}).json()["errors"].size(), 1);
        QCOMPARE(cli({"fms", "explain", "lli", "abort", "11", "--json"}).json()["errors"].size(), 1);
        QCOMPARE(cli({"fms", "explain", "999"}).code, 1);
    }
};

BW_TEST(FmsCommandsTest)

} // namespace bw::test::fms_commands_test

#include "fms_commands_test.moc"
