#include "tests/support/plant_rig.h"
#include "tests/support/programs.h"
#include "tests/support/traffic.h"

#include <QTemporaryDir>

namespace bw::test::log_commands_test {
namespace {

using namespace std::chrono_literals;

} // namespace

class LogCommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void aCaptureIsLoggedListedAndReported() {
        Traffic traffic(rawProject("8:21 9:10"));
        traffic.run(1s);
        traffic.run(200ms, "unplug 9");
        traffic.run(200ms, "plug 9");
        const QString log = folder_.filePath("a.bwl");
        QCOMPARE(cli({"capture", "explain", traffic.saveAs(folder_.filePath("a.pcap")), "--log", log}).code, 0);
        const Run list = cli({"log", "list", log, "--station", "9", "--since", "2020-01-01", "--json"});
        QCOMPARE(list.at("/incidents/0/rule"), "station-lost");
        BW_CONTAINS(list.at("/incidents/0/went"),
                    QRegularExpression(R"(^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}[+-]\d\d:\d\d$)"));
        QCOMPARE(cli({"log", "telegrams", log, list.at("/incidents/0/id"), folder_.filePath("b.pcap"), "--json"})
                     .at("/telegrams"),
                 "1001");
        BW_CONTAINS(cli({"log", "telegrams", log, "99", folder_.filePath("c.pcap")}).err, "has no incident 99");
        QCOMPARE(cli({"log", "report", log, folder_.filePath("shift.pdf")}).code, 0);
        QVERIFY(readAll(folder_.filePath("shift.pdf")).startsWith("%PDF"));
    }

    void aRunLogsItsIncidents() {
        const QString log = folder_.filePath("run.bwl");

        Simulator plant({"demo", "--tcp", "0", "--slaves-only"});
        plant.command("unplug 9");
        cli({"dp", "run", "demo", "--port", plant.port(), "--yes", "--seconds", "2", "--log", log});
        BW_CONTAINS(cli({"log", "list", log, "--station", "9"}).out, "never answers");
    }

    void theLogbookSurvivesALostAdapterAndAKill() {
        const QString log = folder_.filePath("night.bwl");
        const auto listed = [&] { return cli({"log", "list", log}).out; };
        std::optional<Simulator> plant(std::in_place, QStringList{"demo", "--tcp", "0"});
        const QString port = plant->port();
        QProcess monitor;
        startCli(monitor, {"monitor", "--port", port, "--project", "demo", "--log", log});
        QTRY_VERIFY_WITH_TIMEOUT(listed().contains("Station 12 (Capper valves) never answers"), 20'000);
        plant.reset();
        QTRY_VERIFY_WITH_TIMEOUT(listed().contains("The adapter was lost"), 20'000);
        plant.emplace(QStringList{"demo", "--tcp", port.section(':', -1)});
        QTRY_VERIFY_WITH_TIMEOUT(!listed().contains(QRegularExpression("lasts .*adapter was lost")), 20'000);
        plant->command("unplug 9");
        QTRY_VERIFY_WITH_TIMEOUT(listed().contains("Station 9 (Product flow)"), 20'000);
        monitor.kill();
        monitor.waitForFinished();

        cli({"monitor", "--port", port, "--seconds", "0.2", "--log", log});
        BW_CONTAINS(listed(), "Nobody was listening");
        QVERIFY2(!listed().contains(QRegularExpression("lasts .*Product flow")), qPrintable(listed()));
    }

    void aControllerThatStopsFailsTheMonitor() {
        Simulator plant({"demo", "--tcp", "0"});
        QProcess monitor;
        startCli(monitor, {"monitor", "--port", plant.port(), "--trigger", "station-lost", "--before", "0", "--after",
                           "0", "--explain", "--seconds", "6"});
        QVERIFY(monitor.waitForReadyRead(20'000)); // station 12 is missing
        for (const char* master : {"unplug 1", "unplug 2", "unplug 30"}) {
            plant.command(master);
        }
        const Run run = finishCli(monitor);
        QVERIFY2(run.code == 1, qPrintable(core::compose("exit %1: %2", run.code, run.err)));
        BW_CONTAINS(run.out, "error: The bus has fallen silent");
        BW_CONTAINS(run.out, "not polled");
    }
};

BW_TEST(LogCommandsTest)

} // namespace bw::test::log_commands_test

#include "log_commands_test.moc"
