#include "tests/support/programs.h"

#include <QTemporaryDir>

namespace bw::test::bus_commands_test {
namespace {

QString addressesIn(const Run& run) {
    QStringList addresses;
    for (const auto& station : run.json().value("stations", core::Json::array())) {
        addresses << QString::number(station["address"].get<int>());
    }
    return addresses.join(' ');
}

Run on(const Simulator& simulator, const QString& line) {
    return cli(line.split(' ') + QStringList{"--json", "--port", simulator.port()});
}

} // namespace

class BusCommandsTest : public QObject {
    Q_OBJECT

private slots:
    void theDemoAnswersInProcess() {
        const Run list = cli({"live-list", "--port", "sim:demo", "--json"});
        QCOMPARE(list.code, 0);
        QCOMPARE(list.at("/stations/1"), R"({"address":2,"type":"master","ident":null})");
        QCOMPARE(list.at("/stations/2"), R"({"address":3,"type":"slave","ident":46850})");
        QCOMPARE(cli({"live-list", "--port", "sim:demo", "--project", "demo"}).code, 1);

        const Run broken = cli({"dp", "diag", "8", "--port", "sim:demo", "--json"});
        QCOMPARE(broken.code, 1);
        QCOMPARE(broken.at("/data"), "08 0C 00 02 B7 01 42 04 82 41 A6");
        QCOMPARE(broken.at("/flags"), R"(["Ext_Diag","Master_Lock","WD_On"])");
        QCOMPARE(broken.at("/messages/0"), "Slot 3 (4 AI U/I), input 1: broken wire.");
        QCOMPARE(cli({"dp", "diag", "0x03", "--port", "sim:demo"}).code, 0);
        QCOMPARE(cli({"dp", "diag", "12", "--port", "sim:demo"}).code, 1);
        QCOMPARE(cli({"dp", "get-cfg", "8", "--port", "sim:demo"}).out, "11 20 53\n");
        QCOMPARE(cli({"dp", "read-inputs", "20", "--port", "sim:demo"}).out, "0D\n");
        QCOMPARE(cli({"dp", "read-outputs", "20", "--port", "sim:demo"}).out, "00\n");
        QCOMPARE(cli({"fdl", "ident", "2", "--port", "sim:demo", "--json"}).at("/identity/controller"),
                 "Simulated station");
    }

    void sixVendorsSlavesAreFoundThroughASerialPort() {
        BW_NEEDS_SHARED();
        const Simulator plant({sharedPath("examples/plant.json"), "--pty", "--slaves-only"});
        QCOMPARE(addressesIn(on(plant, "live-list")), "3 4 7 12 20 125");
        const Run drive = on(plant, "dp diag 4");
        QCOMPARE(drive.code, 0);
        QCOMPARE(drive.at("/data"), "02 05 00 FF 60 01");
    }

    void theSimulatorObeysOverTcp() {
        Simulator plant({"demo", "--tcp", "0", "--slaves-only"});
        QVERIFY(plant.port().startsWith("tcp:127.0.0.1:"));
        plant.command("plug 12\nunplug 3\ninputs 20 77\ndiag 12 02 02");
        QCOMPARE(addressesIn(on(plant, "live-list")), "4 5 8 9 12 20 30");
        QCOMPARE(on(plant, "dp diag 12 --project demo").at("/messages/0"), "Air pressure too low.");
        QCOMPARE(on(plant, "dp exchange 20 --project demo --cycles 2 --slot-time 30000 --yes").at(""),
                 R"({"cycles":2,"inputs":"77"})");
        QCOMPARE(plant.stop().code, 0);
    }

    void theSimulatorCanBeAsHardAsAPlant() {
        const Simulator batching({"demo", "--pty", "--slaves-only", "--batch", "16", "--echo"});
        const Run measured = on(batching, "adapter-test 3");
        QCOMPARE(measured.at("/echo"), "true");
        QVERIFY(measured.at("/latency_ms").toDouble() > 8);

        for (const char* flaw : {"--lose", "--parity-errors"}) {
            const Simulator plant({"demo", "--pty", "--habits", "--batch", "1", flaw, "0.001"});
            const Run heard = on(plant, "monitor --seconds 1 --explain --baud 1.5M");
            BW_CONTAINS(heard.out, "damaged-telegrams");
        }
    }

    void rule3_aPlcsRingIsOnlyListenedTo() {
        const Simulator plant({"demo", "--pty"});
        const Run refused = on(plant, "live-list");
        QCOMPARE(refused.code, 2);
        BW_CONTAINS(refused.err, "set a slot time of at least 12000 bits (8 ms)");
        BW_CONTAINS(on(plant, "dp diag 3 --address 2").err, "our own address");
        BW_SKIP_ON_WINDOWS("Windows has no pty on which to detect the rate");
        const Run heard = on(plant, "live-list --passive --seconds 1 --baud auto");
        QCOMPARE(addressesIn(heard), "1 2 3 4 5 8 9 20 30");
        BW_CONTAINS(heard.err, "The bus runs at 1.5 Mbit/s");
    }

    void rule3_aSlowRingIsJoined() {
        const QTemporaryDir folder;
        const Simulator plant(
            {writeAll(folder.filePath("slow.json"),
                      R"({"bus": {"baud": 500000, "slot_time": 25000, "hsa": 2, "gap_factor": 1, "ttr": 100000},
            "stations": [{"address": 1, "kind": "dp-master"}, {"address": 5, "kind": "dp-slave", "ident": 7, "cfg": "10"}]})"),
             "--pty"});
        const Run run = on(plant, "dp diag 5 --baud 500k --slot-time 25000");
        QCOMPARE(run.at("/data"), "00 0C 00 01 00 07");
    }

    void rule6_anInterruptLeavesTheSlaveUnlocked() {
        const QTemporaryDir folder;
        // With a watchdog of ten minutes, only an unlock can free it.
        const QString project =
            writeAll(folder.filePath("p.json"), R"({"bus": {"hsa": 2, "slot_time": 60000}, "stations": [
            {"address": 5, "kind": "dp-slave", "ident": 7, "cfg": "30", "watchdog_ms": 600000}]})");
        const Simulator plant({project, "--pty"});
        const QStringList options{"--json", "--port", plant.port(), "--project", project};
        // Until an interrupt has come late enough to find it exchanging.
        Run stopped;
        for (int waitMs = 1000; waitMs < 60'000 && stopped.at("/cycles").toInt() == 0; waitMs *= 2) {
            QProcess exchange;
            startCli(exchange,
                     QStringList{"dp", "exchange", "5", "--output", "FF", "--cycles", "1000000", "--yes"} + options);
            QVERIFY(!exchange.waitForFinished(waitMs));
            exchange.terminate();
            stopped = finishCli(exchange);
        }
        QCOMPARE(stopped.code, 0);
        QCOMPARE(cli(QStringList{"dp", "diag", "5"} + options).at("/data"), "02 05 00 FF 00 07");
    }

    void aPortThatGoesAwayIsReported() {
        BW_SKIP_ON_WINDOWS("Windows has no pty on which to detect the rate");
        Simulator plant({"demo", "--pty"});
        QProcess listener;
        startCli(listener, {"live-list", "--passive", "--seconds", "100", "--baud", "auto", "--port", plant.port()});
        listener.setReadChannel(QProcess::StandardError);
        QVERIFY(listener.waitForReadyRead(60'000)); // it has found the rate, so the port is open
        plant.stop();
        const Run run = finishCli(listener);
        QCOMPARE(run.code, 2);
        BW_CONTAINS(run.err, plant.port() + " has gone");
    }
};

BW_TEST(BusCommandsTest)

} // namespace bw::test::bus_commands_test

#include "bus_commands_test.moc"
