#include "core/formats/project_text.h"
#include "tests/support/fms_rig.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

namespace bw::test::fma7_commands_test {
namespace {

Run on(const QString& port, const QString& words, const QStringList& more = {}) {
    return cli(QStringList{"fma7"} + words.split(' ') + more + QStringList{"--port", port, "--json"});
}

} // namespace

class Fma7CommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString saved(const core::Project& project, const QString& name) {
        const QString path = folder_.filePath(name);
        return writeProjectText(project, path) ? path : QString();
    }

private slots:
    void aStationIsRead() {
        const QString port = "sim:" + saved(fmsPair(), "pair.json");
        QCOMPARE(on(port, "ident 2").at("/instances/fms/vendor"), "Buswright");
        QCOMPARE(on(port, "get 2 HSA").at("/value"), on(port, "get local hsa").at("/value"));
        QCOMPARE(on(port, "get 2 LAS").at("/value"), "[0,1,2]");
        QCOMPARE(on(port, "lsap 2").json()["saps"].size(), 2);
        QCOMPARE(on(port, "lsap 2 2").code, 0);
        const Run variables = on(port, "variables 2");
        QCOMPARE(variables.code, 0);
        QCOMPARE(variables.json()["variables"][0].dump(), R"({"name":"TS","value":2,"project":2})");
        const Run crl = on(port, "read-crl 2");
        QCOMPARE(crl.at("/crl/1/remote_address"), "1");
        QCOMPARE(crl.at("/states/0/state") + ' ' + crl.at("/states/1/state"), "open closed");
    }

    void aRefusalHasItsClassAndASlipItsHint() {
        const QString port = "sim:" + saved(fmsPair("MSAC"), "slave.json");
        QCOMPARE(on(port, "set 1 TSL 2000").at("/value"), "2000");
        const Run refused = on(port, "get 2 TTR");
        QCOMPARE(refused.code, 1);
        QCOMPARE(refused.at("/error/class") + ' ' + refused.at("/error/code"), "5 2");
        const Run slip = on(port, "get 2 TQIU");
        QCOMPARE(slip.code, 2);
        BW_CONTAINS(slip.err, "TQUI");
        QCOMPARE(on(port, "set 1 TS 5").code, 2);
        BW_CONTAINS(on(port, "get 0 TS").err, "0 is our own address");
        BW_CONTAINS(on(port, "reset 2").err, "FMA7 has no reset over the bus");
        QCOMPARE(on(port, "reset").code, 0);
    }

    void aCrlIsComparedAndUploaded() {
        const QString port = "sim:" + saved(edited(fmsPair("MSAC"), "2.rcc=4"), "plant.json");
        const QString project = folder_.filePath("ours.bwp");
        QCOMPARE(cli({"project", "import", saved(fmsPair("MSAC"), "ours.json"), project}).code, 0);
        const Run compared = on(port, "compare 2", {project});
        QCOMPARE(compared.code, 1);
        QCOMPARE(compared.at("/differences"), R"([{"cref":2,"key":"rcc","station":"4","project":"1"}])");
        QCOMPARE(on(port, "upload 2", {project}).code, 0);
        QCOMPARE(on(port, "compare 2", {project}).code, 0);
    }

    void aListWithErrorsIsNotLoaded() {
        const QString port = "sim:" + saved(fmsPair("MSAC"), "plant.json");
        const QString wrong = saved(edited(fmsPair("MSAC"), "2.type=MMAC"), "wrong.json");
        const Run checked = on(port, "load-crl 2", {wrong});
        QCOMPARE(checked.code, 1);
        QCOMPARE(checked.at("/loaded"), "false");
        const Run forced = on(port, "load-crl 2", {wrong, "--unchecked", "--restore"});
        QCOMPARE(forced.code, 1);
        QCOMPARE(forced.at("/error/cref") + ' ' + forced.at("/error/old_list"), "2 restored");
    }

    void aChangedCrlIsLoadedOverAPtyAndReadsBack_data() {
        QTest::addColumn<QString>("type");
        QTest::newRow("a slave") << "MSAC";
        QTest::newRow("a master") << "MMAC";
    }
    void aChangedCrlIsLoadedOverAPtyAndReadsBack() {
        QFETCH(QString, type);
        const Simulator simulator({saved(fmsPair(type), "plant.json"), "--pty", "--without", "1"});
        const QString next = saved(edited(fmsPair(type), "2.rcc=3 2.symbol=New"), "next.json");
        const Run asked = on(simulator.port(), "load-crl 2", {next});
        QCOMPARE(asked.code, 2);
        BW_CONTAINS(asked.err, "CREF 2: RCC changes from 1 to 3.");

        const Run loaded = on(simulator.port(), "load-crl 2", {next, "--yes"});
        QVERIFY2(loaded.code == 0, qPrintable(loaded.err));
        const Run read = on(simulator.port(), "read-crl 2", {"--project", next});
        QCOMPARE(read.at("/crl/1/rcc") + read.at("/crl/1/symbol"), "3New");

        const Run back = on(simulator.port(), "load-crl 2", {loaded.at("/backup"), "--unchecked", "--yes"});
        QVERIFY2(back.code == 0, qPrintable(back.err));
        QCOMPARE(back.at("/changes/0/project"), "1");
    }
};

BW_TEST(Fma7CommandsTest)

} // namespace bw::test::fma7_commands_test

#include "fma7_commands_test.moc"
