#include "core/captures/capture_file.h"
#include "core/diagnosis/findings.h"
#include "core/dissect/dissector.h"
#include "core/dp/live_list_scan.h"
#include "core/explain/facts.h"
#include "core/monitor/statistics_text.h"
#include "core/recover/from_traffic.h"
#include "core/report/acceptance.h"
#include "core/report/project_report.h"
#include "database/gsd_library.h"
#include "protocol/sim/dp_master.h"
#include "tests/support/fault_trial.h"
#include "tests/support/plant_rig.h"
#include "tests/support/projects.h"
#include "tests/support/traffic.h"

namespace bw::test::verdict_test {
namespace {

using namespace std::chrono_literals;
using namespace core;

/// The errors and warnings, as "rule@station rule".
QString faultsIn(const Findings& findings) {
    QStringList faults;
    for (const Finding& finding : findings) {
        if (finding.severity != Severity::Note) {
            faults << finding.rule.name() + (finding.station ? '@' + toText(*finding.station) : QString());
        }
    }
    return faults.join(' ');
}

} // namespace

class VerdictTest : public QObject {
    Q_OBJECT

private slots:
    void seededPlantsAreJudgedRightly() {
        for (unsigned seed = 0; seed < trialsInRound(); ++seed) {
            const Trial trial = runTrial(seed, TrialLength::Short);
            QVERIFY2(trial.isRight(), qPrintable(compose("%1: %2\n%3", seed, trial.planted, trial.story)));
        }
    }

    void hardPlantsAreJudgedRightly_data() {
        QTest::addColumn<unsigned>("seed");
        QTest::newRow("a late answer follows the token") << 6880U;
        QTest::newRow("a late answer hits what follows the token") << 7397U;
        QTest::newRow("a late answer is taken for that to the repeat") << 8102U;
        QTest::newRow("damaged requests within one batch of stamps") << 6788U;
        QTest::newRow("drop-outs at one station amid light noise") << 8950U;
        QTest::newRow("a damaged request whose checksum fits") << 6899U;
        QTest::newRow("only the listener has missed Set_Prm") << 6069U;
        QTest::newRow("a loose contact beside a noisy drive") << 8926U;
        QTest::newRow("a held token in two batches of stamps") << 10226U;
        QTest::newRow("restarts on a bus that is quicker than the stamps") << 13056U;
        QTest::newRow("a missing station before a late one") << 10433U;
        QTest::newRow("a missing station during a jam") << 9634U;
    }
    void hardPlantsAreJudgedRightly() {
        QFETCH(const unsigned, seed);
        const Trial trial = runTrial(seed, TrialLength::Short);
        QVERIFY2(trial.isRight(), qPrintable(trial.planted + '\n' + trial.story));
    }

    void realRecordingsGiveWhatHappened_data() {
        QTest::addColumn<QString>("verdict");
        QTest::addColumn<QString>("words");
        QTest::newRow("recordings/siemens-9600-startup.pcap") << "" << "";
        QTest::newRow("recordings/siemens-1500k-stop.txt") << "master-clear@2 device-diagnosis@26" << "is in Clear";
        QTest::newRow("recordings/siemens-1500k-dropouts.pcap")
            << "station-lost@3" << "8 times, each time right after a damaged telegram";
        QTest::newRow("recordings/pc-9600-missing-module.pcap") << "device-diagnosis@26 master-clear@1" << "82 3D";
        QTest::newRow("recordings/pc-9600-cfg-fault.pcap") << "cfg-fault@15 master-clear@1" << "start-up loop";
        QTest::newRow("recordings/plant-17-slaves.txt") << "" << "";
        QTest::newRow("recordings/ring-lock-out.txt") << "master-locked-out@2" << "master 0 did not pass it on";
        QTest::newRow("recordings/ring-unanswered-master-diag.txt") << "" << "is running, but has ignored 3 requests";
        QTest::newRow("recordings/overlapping-requests.txt") << "prm-fault@3 prm-fault@8" << "";
        QTest::newRow("recordings/foreign-dpv1-slave.txt") << "master-clear@2" << "";
        QTest::newRow("cases/damaged-token-hides-slave/bus.txt") << "" << "";
        QTest::newRow("cases/self-poll-doubled-address/bus.txt") << "damaged-telegrams" << "";
        QTest::newRow("cases/cfg-fault-called-started/bus.txt") << "cfg-fault@3" << "start-up loop";
        QTest::newRow("cases/saleae-logic2-csv/bus.csv") << "cfg-fault@3" << "";
    }

    void realRecordingsGiveWhatHappened() {
        BW_NEEDS_SHARED();
        QFETCH(QString, words);
        const Findings findings = explainFile(sharedPath(QTest::currentDataTag()));
        QTEST(faultsIn(findings), "verdict");
        QVERIFY2(textOf(findings).contains(words), qPrintable(textOf(findings)));
    }

    void theSharedCasesGiveTheirProjectsAndTexts() {
        BW_NEEDS_SHARED();
        const auto trafficOf = [](const QString& name) {
            return readCapture(sharedPath("cases/" + name + "/bus.txt"))->statistics;
        };
        const FoundBus bus = foundIn(trafficOf("damaged-token-hides-slave"));
        QVERIFY(bus.masters == std::vector{Address(2)} && bus.slaves.size() == 1);

        const Project siemens = propose(foundIn(trafficOf("siemens-bus-parameter-broadcast")), {}).project();
        QCOMPARE(parametersText(compile(siemens).bus.parameters),
                 "1.5 Mbit/s, slot time 300, TSDR 11 to 150, TTR 23861, G 10, HSA 126, retries 1");

        const auto withheld = trafficOf("gsd-text-withheld");
        const Project names =
            database::GsdLibrary{.paths = {sharedPath("cases/gsd-text-withheld/gsd")}}.namesFor(withheld, {}).value();
        BW_CONTAINS(textOf(explainFile(sharedPath("cases/gsd-text-withheld/bus.txt"), &names)),
                    "The head module is missing");
    }

    void aRecoveredWatchdogIsJudgedByTheMeasuredCycle() {
        Project plant = rawProject("8:21 9:10");
        plant.stations[1].dp.watchdogMs = 10;
        plant.overrides[BusValue::TargetRotation] = 5000;
        plant.rate = BaudRate::K500;
        Traffic traffic(plant);
        traffic.run(1s);
        QCOMPARE(traffic.verdict(), "");
        QVERIFY(!rulesOf(compile(propose(foundIn(traffic.statistics()), {}).project()).findings)
                     .contains("watchdog-short"));
    }

    void aDiagnosisThatCameAndWentIsTold() {
        Traffic traffic(rawProject("8:21 9:10"));
        traffic.run(1s);
        for (const char* command : {"diag 8 80 42 26", "diag 8 80 42 26 80 43 21", "diag 8 80 43 21", "diag 8"}) {
            traffic.run(100ms, command);
        }
        const Findings findings = traffic.findings();
        QCOMPARE(textOf(findings), "Station 8: Slot 1, input 2: broken wire. It came once, and has gone.\nStation 8: "
                                   "Slot 1, input 3: short circuit. It came once, and has gone.");
        QVERIFY(std::chrono::abs(*findings[0].history->went() - findings[0].history->came() - 200ms) < 5ms);
    }

    void aMasterThatStopsIsOneFinding() {
        Traffic traffic(rawProject("8:21 9:10"));
        traffic.run(1s);
        traffic.master(0).station().halt();
        traffic.run(2s);
        traffic.notePassingTime();
        QCOMPARE(traffic.verdict(), "bus-silent");
        QCOMPARE(stateIn(traffic.statistics(), 8), SlaveState::NotPolled);
        QVERIFY(hasErrors(traffic.findings()));
    }

    void stationsThatFailTogetherShowThePlace() {
        Project plant = rawProject("8:21 9:10 12:10 14:10");
        Traffic traffic(plant);
        traffic.run(1s);
        traffic.run(0s, "unplug 12");
        traffic.run(1s, "unplug 9");
        const auto judged = [&] { return traffic.findings(&plant); };
        QCOMPARE(faultsIn(judged()), "station-lost@9");
        BW_CONTAINS(judged().front().advice, "would then end with 9, 12");
        QCOMPARE(textOf(judged().front().effects),
                 "Station 9 (DP slave) dropped out of data exchange once, and is not back.\n"
                 "Station 12 (DP slave) dropped out of data exchange once, and is not back.");

        const auto layAlong = [&](std::initializer_list<int> order) {
            for (int position = 1; const int address : order) {
                plant.find(plant.at(address)->id)->place.cablePosition = position++;
            }
        };
        layAlong({1, 14, 8, 12, 9});
        BW_CONTAINS(textOf(judged()), "The cable is broken between 8 and 12.");
        layAlong({9, 12, 8, 1, 14});
        BW_CONTAINS(textOf(judged()), "The cable is broken between 8 and 12.");
        layAlong({1, 12, 9, 8, 14});
        BW_CONTAINS(judged().front().advice, "a supply or a repeater that they share");
    }

    void aSegmentIsCheckedAgainstTheRate() {
        Project plant = rawProject("8:21 9:10");
        for (int position = 0; core::Station & station : plant.stations) {
            station.place = {.cablePosition = ++position, .cableMetres = position == 1 ? 0 : 120};
        }
        BW_CONTAINS(textOf(compile(plant).findings),
                    "Station 9 (DP slave): its segment is 240 m long up to here, and 1.5 Mbit/s allows 200 m.");
        plant.stations.back().place.repeaterBefore = true;
        QCOMPARE(rulesOf(compile(plant).findings), "");
    }

    void aStallOfThisComputerIsNoFaultOfTheBus() {
        Traffic traffic(rawProject("8:21 9:10"));
        traffic.run(3s);
        BusDiagnosis diagnosis;
        capture::Analyser& analyser = diagnosis.analyser();
        for (std::int64_t position = 0; position < traffic.telegrams.end(); ++position) {
            const capture::Telegram heard = traffic.telegrams.at(position);
            const bool isLost = heard.time > 1s && heard.time < 2s;
            if (heard.time >= 2s && analyser.statistics().holes == 0) {
                analyser.noteStall(1s, 2s);
                analyser.note({heard.time, bytes("31 07 16")});
            }
            if (!isLost) {
                analyser.note({heard.time, heard.raw});
            }
        }
        QCOMPARE(rulesOf(findingsOf(diagnosis.faults(), Scope::Traffic)), "computer-stalled");
    }

    void dpV2TrafficIsNamedAndRaisesNoAlarm() {
        BusDiagnosis diagnosis;
        capture::Analyser& analyser = diagnosis.analyser();
        const Dissector dissector;
        QString meanings;
        const auto send = [&](int from, int to, std::uint8_t control, std::optional<Sap> sap, const Bytes& data) {
            const Bytes raw = encode(fdl::Frame{.destination = Address(to),
                                                .source = Address(from),
                                                .control = {control},
                                                .destinationSap = sap,
                                                .sourceSap = sap ? std::optional(Sap(62)) : std::nullopt,
                                                .data = data});
            meanings += dissector.meaningOf(analyser.note({{}, raw})) + '\n';
        };
        for (int cycle = 0; cycle < 6; ++cycle) {
            send(2, 127, 0x46, Sap(58), {0x00, 0x80});
            send(2, 8, cycle % 2 == 0 ? 0x57 : 0x77, {}, {1, 2});
            send(8, 127, 0x08, {}, {3, 4});
            send(2, 127, 0x40, {}, {});
            send(2, 127, 0x46, Sap(32), bytes("ED 00 37 80 00 00 00 00 ED 00 37 76 00 00 00 00 00 00"));
        }
        QCOMPARE(rulesOf(findingsOf(diagnosis.faults(), Scope::Traffic)), "");
        QCOMPARE(stateIn(analyser.statistics(), 8), SlaveState::DataExchange);
        for (const char* part : {"SYNCH", "to a publisher", "published to all", "DP-V2 clock: 2026-01-01T00:00:00Z"}) {
            BW_CONTAINS(meanings, part);
        }
    }

    void theLiveListKnowsWhomThePlcMissesWithoutAProject() {
        OnlineRig rig(
            {.project = rawProject("8:21 9:10"), .script = {"unplug 9", "diag 8 80 42 26"}, .realHabits = true});
        const LiveList list = rig.finish(listenToBus(rig.online(), 1s)).value();
        QCOMPARE(statusOf(9, list, nullptr), LiveStatus::Missing);
        QCOMPARE(stateText(*list.at(8), list).isEmpty(), false);
        BW_CONTAINS(faultsIn(findingsOf(*list.faults, Scope::Plan)), "station-missing@9");
    }

    void theLiveListKnowsUsWhileWeOnlyOverhearOurselves() {
        const Project plant = rawProject("8:21");
        OnlineRig rig({.project = plant, .realHabits = true});
        const int own = rig.link().address().value();
        QCOMPARE(statusOf(own, rig.finish(listenToBus(rig.online(), 100ms)).value(), &plant), LiveStatus::Free);
        BW_SUCCEEDS(rig.finish(scanBus(rig.online())));
        QCOMPARE(statusOf(own, rig.finish(listenToBus(rig.online(), 100ms)).value(), &plant), LiveStatus::Own);
    }

    void theAcceptanceTellsOfADeadStationOnce() {
        const Project plant = rawProject("8:21 9:10");
        OnlineRig rig({.project = plant, .script = {"unplug 9"}, .realHabits = true});
        rig.link().setProject(plant);
        QCOMPARE(rulesOf(rig.finish(examineBus(rig.online(), "sim:", 1s)).value().findings), "station-missing");
    }

    void theAcceptanceReportHasWhatWasHeardBeforeIt() {
        const Project plant = rawProject("8:21 9:10");
        OnlineRig rig({.project = plant, .realHabits = true});
        rig.link().setProject(plant);
        rig.perform(listenToBus(rig.online(), 100ms));
        rig.command("unplug 9");
        rig.runFor(200ms);
        rig.command("plug 9");
        rig.runFor(200ms);
        const Acceptance acceptance = rig.finish(examineBus(rig.online(), "sim:", 2s)).value();
        const QString html = toHtml(printoutOf(plant, &acceptance));
        BW_CONTAINS(html, "Station 9 (DP slave) dropped out of data exchange once");
        BW_CONTAINS(html, parametersText(rig.simulation.parameters()).section(", TTR", 0, 0));
    }
};

BW_TEST(VerdictTest)

} // namespace bw::test::verdict_test

#include "verdict_test.moc"
