#include "core/captures/capture_file.h"
#include "core/monitor/live_list.h"
#include "protocol/fdl/survey.h"
#include "protocol/sim/dp_master.h"
#include "tests/support/plant_rig.h"
#include "tests/support/programs.h"
#include "tests/support/projects.h"
#include "tests/support/rig.h"
#include "tests/support/traffic.h"

#include <QTemporaryDir>

#include <random>

namespace bw::test::causes_test {
namespace {

using namespace std::chrono_literals;
using namespace core;

Project fourSlaves() {
    Project plant = rawProject("8:21 9:10 12:10 14:1020");
    plant.rate = BaudRate::K187_5;
    return plant;
}

/// Lets a diagnosis hear the traffic, which lasts until `Traffic::statistics().last`.
void replay(const Traffic& traffic, BusDiagnosis& diagnosis) {
    for (std::int64_t position = 0; position < traffic.telegrams.end(); ++position) {
        const capture::Telegram heard = traffic.telegrams.at(position);
        diagnosis.analyser().note({heard.time, heard.raw});
    }
}

} // namespace

class CausesTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private slots:
    void theSharedCasesNameTheirCause_data() {
        QTest::addColumn<QString>("option");
        QTest::addColumn<QString>("value");
        QTest::addColumn<QString>("rule");
        QTest::addColumn<QString>("words");
        QTest::newRow("drive-objects-without-separator/bus.txt")
            << "--gsd" << "gsd" << "no-reading" << "fit no modules";
        QTest::newRow("backplane-break-blames-slot-1/break-at-4.txt")
            << "--project" << "p.json" << "backplane-broken" << "lot 4";
        QTest::newRow("answer-after-slot-time/clear.txt")
            << "--baud" << "1.5M" << "response-slow" << "when its master has gone on";
        QTest::newRow("end-station-feeds-terminator/bus.txt")
            << "--project" << "p.json" << "station-lost" << "its terminator went off with it";
        QTest::newRow("outputs-to-input-only-slave/bus.txt") << "" << "" << "length-mismatch" << "93 has no outputs";
        QTest::newRow("ppi-taken-for-dp/bus.txt") << "" << "" << "not-dp" << "S7";
    }
    void theSharedCasesNameTheirCause() {
        BW_NEEDS_SHARED();
        QFETCH(const QString, option);
        QFETCH(const QString, value);
        QFETCH(const QString, words);
        const QString file = sharedPath(QString("cases/") + QTest::currentDataTag());
        QStringList arguments{"capture", "explain", file, "--json"};
        if (!option.isEmpty()) {
            arguments << option << (option == "--baud" ? value : file.section('/', 0, -2) + '/' + value);
        }
        const Run run = cli(arguments);
        QTEST(run.at("/findings/0/rule"), "rule");
        QVERIFY2(run.at("/findings/0/message").contains(words), qPrintable(run.out));
        QCOMPARE(run.json()["findings"].size(), 1);
    }

    void garbageAfterTenGoodMinutesIsAnError() {
        Project plant = fourSlaves();
        plant.rate = BaudRate::K19_2;
        Traffic traffic(plant);
        traffic.run(10min);
        traffic.run(20s, "noise 0.9");
        const Findings findings = traffic.findings();
        QCOMPARE(verdictOf(findings), "wrong-rate");
        QVERIFY(hasErrors(findings));
        QCOMPARE(std::ranges::count(traffic.statistics().stations, true, &capture::StationRecord::isMaster), 1);
    }

    void aJamWithAValidReplyNamesItsStation() {
        Traffic traffic(fourSlaves());
        traffic.run(5s);
        traffic.run(5s, "jam 9");
        QCOMPARE(traffic.verdict(), "bus-jammed@9");
    }

    void aStallDoesNotHideASilentBus() {
        Traffic traffic(fourSlaves());
        traffic.run(2s);
        BusDiagnosis diagnosis;
        replay(traffic, diagnosis);
        diagnosis.analyser().noteStall(2050ms, 4s);
        diagnosis.analyser().noteSilenceUntil(9s);
        const Findings findings = findingsOf(diagnosis.faults(), Scope::Traffic);
        QCOMPARE(findings.front().rule, Rule::BusSilent);
        QCOMPARE(findings.front().severity, Severity::Error);
    }

    void aClearThatStoodWhenWeCameIsTold() {
        Traffic traffic(fourSlaves());
        traffic.isListening = false;
        traffic.run(1s);
        traffic.master(0).dp().setMode(dp::Mode::Clear);
        traffic.run(1s);
        traffic.isListening = true;
        traffic.run(2min);
        traffic.master(0).dp().setMode(dp::Mode::Operate);
        traffic.run(5s);
        QCOMPARE(traffic.verdict(), "master-clear@1");
    }

    void aClearThatFollowsALossIsItsEffect() {
        Traffic traffic(fourSlaves());
        traffic.run(2s);
        traffic.run(1s, "unplug 9");
        traffic.master(0).dp().setMode(dp::Mode::Clear);
        traffic.run(2s);
        QCOMPARE(traffic.verdict(), "station-lost@9");
        BW_CONTAINS(traffic.findings().front().message, "going to Clear");
    }

    void aNameDoesNotHideADriveFault() {
        Project plant =
            projectWith(slaveGsd("Vendor_Name=\"Siemens\"\nSlave_Family=1\nModule=\"PPO 3\" 0xF1\nEndModule"));
        plant.stations.back().dp.modules.front().io.named = {{"Conveyor state", Direction::In, SignalType::Uint16}};
        Traffic traffic(plant);
        traffic.setProject(&plant);
        traffic.run(200ms);
        traffic.run(100ms, "trip 3 14");
        QCOMPARE(traffic.verdict(), "drive-fault@3");
    }

    void aSlaveWithoutValidDataIsStillPolled() {
        Traffic traffic(fourSlaves());
        traffic.run(2s);
        traffic.run(5s, "stat-diag 9 on");
        QCOMPARE(traffic.verdict(), "static-diagnosis@9");
    }

    void aLooseContactBeforeSeveralIsOneFinding() {
        Traffic traffic(fourSlaves());
        traffic.run(2s);
        for (const QStringList& stations : {QStringList{"9", "12", "14"}, {"9", "14"}, {"12"}, {"9", "12", "14"}}) {
            for (const auto& [command, time] : {std::pair("unplug ", 300ms), {"plug ", 2000ms}}) {
                for (const QString& station : stations) {
                    traffic.run(0s, command + station);
                }
                traffic.run(time);
            }
        }
        QCOMPARE(traffic.verdict(), "station-lost@9");
        QCOMPARE(traffic.findings().front().stations, (std::vector{9, 12, 14}));
    }

    void aLoadOfAnotherStationIsNamed() {
        Traffic traffic(fourSlaves());
        for (int round = 0; round < 3; ++round) {
            traffic.master(0).dp().slave(Address(14))->setOutputs({0x00});
            traffic.run(2s);
            traffic.master(0).dp().slave(Address(14))->setOutputs({0x08});
            traffic.run(40ms);
            traffic.run(500ms, "unplug 9");
            traffic.run(1s, "plug 9");
        }
        QCOMPARE(traffic.verdict(), "station-lost@9");
        BW_CONTAINS(traffic.findings().front().advice, "bit 3 of output byte 0 of station 14 is switched on");
    }

    void aFilteredCaptureGivesNoFalseVerdict_data() {
        QTest::addColumn<QString>("unused");
        for (const char* filter : {"request", "reply", "station == 9", "!routine", "token", "number & 7 != 0"}) {
            QTest::newRow(filter) << "";
        }
    }
    void aFilteredCaptureGivesNoFalseVerdict() {
        Traffic traffic(fourSlaves());
        traffic.run(10s);
        const QString part = folder_.filePath("part.pcap");
        QCOMPARE(cli({"capture", "convert", traffic.saveAs(folder_.filePath("whole.pcap")), part, "--replace",
                      "--filter", QTest::currentDataTag()})
                     .code,
                 0);
        const Run run = cli({"capture", "explain", part, "--json"});
        QCOMPARE(run.at("/findings/0/rule"), "capture-has-holes");
        QCOMPARE(run.at("/findings").count("\"rule\""), 1);
    }

    void aFilteredCaptureStillShowsItsStationLost() {
        Traffic traffic(fourSlaves());
        traffic.run(1s);
        traffic.run(1s, "unplug 9");
        const QString part = folder_.filePath("lost.pcap");
        cli({"capture", "convert", traffic.saveAs(folder_.filePath("all.pcap")), part, "--filter", "station == 9"});
        QCOMPARE(verdictOf(explainFile(part)), "station-lost@9");
    }

    void aFilteredCaptureShowsEachOutage_data() {
        QTest::addColumn<QString>("unused");
        for (const char* filter : {"!routine", "service == Data_Exchange", "request"}) {
            QTest::newRow(filter) << "";
        }
    }
    void aFilteredCaptureShowsEachOutage() {
        Traffic traffic(fourSlaves());
        traffic.run(1s);
        for (int round = 0; round < 3; ++round) {
            traffic.run(2s, "unplug 9");
            traffic.run(2s, "plug 9");
        }
        const QString part = folder_.filePath("outages.pcap");
        cli({"capture", "convert", traffic.saveAs(folder_.filePath("three.pcap")), part, "--replace", "--filter",
             QTest::currentDataTag()});
        const Findings findings = explainFile(part);
        QCOMPARE(verdictOf(findings), "station-lost@9");
        QCOMPARE(findings.front().history->occurrences.size(), 3);
        for (const Occurrence& outage : findings.front().history->occurrences) {
            QVERIFY(std::chrono::abs(outage.went.value() - outage.came - 2s) < 200ms);
        }
    }

    void telegramsThatOnlyWeMissAccuseNobody() {
        Traffic traffic(fourSlaves());
        traffic.run(20s);
        BusDiagnosis diagnosis;
        std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): it is to be the same each time
        for (std::int64_t position = 0; position < traffic.telegrams.end(); ++position) {
            if (const capture::Telegram heard = traffic.telegrams.at(position); random() % 50 != 0) {
                diagnosis.analyser().note({heard.time, heard.raw});
            }
        }
        QCOMPARE(verdictOf(findingsOf(diagnosis.faults(), Scope::Traffic)), "");
    }

    void inputsThatChangeTheirLengthAreAFault() {
        Traffic traffic(fourSlaves());
        traffic.isListening = false;
        traffic.run(1s);
        traffic.isListening = true;
        traffic.run(2s);
        traffic.run(1s, "length 9 3");
        QCOMPARE(traffic.verdict(), "length-mismatch@9");
    }

    void anOutageDoesNotLastThroughAHole() {
        Traffic traffic(fourSlaves());
        traffic.run(1s);
        traffic.run(1s, "unplug 9");
        traffic.isListening = false;
        traffic.run(1min, "plug 9");
        traffic.diagnosis().analyser().noteHole();
        traffic.isListening = true;
        traffic.run(1s);
        const History history = traffic.findings().front().history.value();
        QVERIFY(std::chrono::abs(history.went().value() - history.came() - 1s) < 100ms);
    }

    void aLengthThatStoodWhenWeCameIsHeldAgainstTheProject() {
        const Project plan = rawProject("8:21 9:11 12:10 14:1020");
        Traffic traffic(fourSlaves());
        traffic.isListening = false;
        traffic.run(1s);
        traffic.setProject(&plan);
        traffic.isListening = true;
        traffic.run(1s);
        const Findings findings = findingsOf(traffic.diagnosis().faults(), Scope::Plan);
        QCOMPARE(verdictOf(findings), "modules-differ@9");
        BW_CONTAINS(findings.front().message, "sends 1 bytes of inputs, and the project has 2");
        QCOMPARE(traffic.verdict(&plan), "modules-differ@9");
    }

    void eachRefusalKeepsItsOwnWords() {
        Traffic traffic(fourSlaves());
        traffic.run(1s);
        dp::Class1Master& master = traffic.master(0).dp();
        dp::SlaveSet set = master.slave(Address(9))->set();
        set.prm.reserved = 1;
        master.loadSlave(set);
        traffic.run(2s);
        set.prm.reserved = 0;
        set.prm.watchdog.first = 0;
        master.loadSlave(set);
        traffic.run(2s);
        const Findings findings = traffic.findings();
        QCOMPARE(verdictOf(findings), "prm-fault@9 prm-fault@9");
        BW_CONTAINS(findings[0].message, "neither may be 0");
        BW_CONTAINS(findings[1].message, "which are reserved");
    }

    void aMasterThatTriesOtherParametersEachTimeHasOneFault() {
        Traffic traffic(fourSlaves());
        traffic.run(1s);
        dp::Class1Master& master = traffic.master(0).dp();
        dp::SlaveSet set = master.slave(Address(9))->set();
        set.prm.reserved = 1;
        for (int round = 0; round < 40; ++round) {
            ++set.prm.groups;
            master.loadSlave(set);
            traffic.run(30ms);
        }
        QCOMPARE(traffic.verdict(), "prm-fault@9");
    }

    void aLaterCauseDoesNotHideAnEarlyRestart() {
        Traffic traffic(fourSlaves());
        traffic.run(2s);
        traffic.run(1min, "restart 9");
        traffic.run(2s, "length 9 3");
        QCOMPARE(traffic.verdict(), "length-mismatch@9 station-restarted@9");
    }

    void anAnswerThatMissesTheSlotTimeNowAndThenIsNamed() {
        const Project plant = fourSlaves();
        Traffic traffic(plant);
        traffic.run(1s);
        const BitTime slotTime = compile(plant).bus.parameters.slotTime;
        Scripted slow;
        slow.answer = [&, count = 0](const fdl::Frame& request) mutable {
            if (!request.isRequest() || request.destination != Address(8)) {
                return Bytes();
            }
            slow.delay = ++count % 10 == 0 ? slotTime + 5_bits : slotTime - 25_bits;
            return encode(fdl::Frame::shortAck());
        };
        traffic.bus().attach(slow);
        traffic.run(3s, "unplug 8");
        QCOMPARE(traffic.verdict(), "response-slow@8");
    }

    void aDoubledAddressShowsByTheTailOfTheLongerAnswer() {
        Traffic traffic(fourSlaves());
        traffic.run(1s);
        Scripted twin;
        std::mt19937 random(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): it is to be the same each time
        traffic.bus().attach(twin);
        traffic.bus().observe([&](const sim::Transmission& sent) {
            if (sent.bytes.size() != fdl::frameLength(1) || sent.bytes[5] != 9) {
                return;
            }
            // The stronger of the two gets through now and then.
            twin.sendAt(sent.start + wireTime(random() % 2 == 0 ? 3 : sent.bytes.size()), {0x5A, 0x16});
        });
        traffic.run(3s);
        BW_CONTAINS(traffic.verdict(), "address-doubled@9");
    }

    void theOnlyMasterIsMissingWhenTheBusFallsSilent() {
        const Project plant = fourSlaves();
        Traffic traffic(plant);
        traffic.run(1s);
        traffic.master(0).station().halt();
        traffic.run(3s);
        traffic.notePassingTime();
        const LiveList list{.traffic = std::make_shared<capture::Statistics>(traffic.statistics()),
                            .faults = std::make_shared<Faults>(traffic.diagnosis().faults())};
        QCOMPARE(statusOf(1, list, &plant), LiveStatus::Missing);
        QCOMPARE(statusOf(8, list, &plant), LiveStatus::NotHeard);
    }

    void theChangesOfASignalAreListed() {
        Traffic traffic(fourSlaves());
        traffic.run(1s);
        traffic.run(1s, "inputs 9 2A");
        const Run run = cli({"capture", "signals", traffic.saveAs(folder_.filePath("signals.pcap")), "--json"});
        BW_CONTAINS(run.at("/changes"), QRegularExpression(R"("station":9[^}]*"value":42)"));
    }

    void watchingByListeningSeesTheValues() {
        const Run run = cli({"dp", "watch", "9", "--passive", "--seconds", "1", "--port", "sim:demo", "--json"});
        QCOMPARE(run.at("/slaves/0/state") + ' ' + run.at("/signals/0/value"), "data-exchange 42.0");
    }

    void watchingTellsChangesInSecondsSinceItsStart() {
        const Run run = cli({"dp", "watch", "--passive", "--seconds", "1", "--port", "sim:demo", "--json"});
        QVERIFY2(run.json()["history"].at(0)["time_ms"].get<std::int64_t>() < 2000, qPrintable(run.out));
    }

    void aRunThatIsOverBeforeItsFirstRequestIsAnError() {
        const Run run = cli({"dp", "run", "demo", "--port", "sim:demo", "--seconds", "0.00001", "--json"});
        QCOMPARE(run.code, 1);
        BW_CONTAINS(run.at("/findings"), "before any slave was asked");
    }

    void aFileThatEndsInZerosSaysSo() {
        Traffic traffic(fourSlaves());
        traffic.run(1s);
        QFile file(traffic.saveAs(folder_.filePath("zeros.pcap")));
        QVERIFY(file.resize(file.size() + 4096));
        QCOMPARE(cli({"capture", "explain", file.fileName(), "--json"}).at("/findings/0/rule"), "capture-cut-off");
    }

    void aHealthyRunLeavesAnEmptyLogbook() {
        const QString log = folder_.filePath("run.bwl");
        cli({"dp", "run", "demo", "--port", "sim:demo", "--without", "8", "--without", "12", "--seconds", "1", "--log",
             log});
        QCOMPARE(cli({"log", "list", log, "--json"}).at("/incidents"), "[]");
    }

    void theSlotTimeIsTakenFromABroadcast() {
        BW_NEEDS_SHARED();
        fdl::Survey survey;
        fdl::Framer framer(kSyncTime);
        BitTime now;
        const auto hear = [&](const capture::Telegram& telegram, int /*line*/) {
            now += wireTime(telegram.raw.size()) + 90_bits;
            framer.push(telegram.raw, now);
            while (const auto piece = framer.next()) {
                survey.note(*piece, now);
            }
        };
        BW_SUCCEEDS(readCapture(sharedPath("cases/siemens-bus-parameter-broadcast/bus.txt"), {hear}));
        QCOMPARE(survey.slotTime(), 300_bits);
    }
};

BW_TEST(CausesTest)

} // namespace bw::test::causes_test

#include "causes_test.moc"
