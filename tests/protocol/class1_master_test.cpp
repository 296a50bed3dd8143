#include "protocol/dp/master_requester.h"
#include "protocol/dp/timing.h"
#include "protocol/sim/dp_master.h"
#include "tests/support/rig.h"

namespace bw::test::class1_master_test {
namespace {

using namespace std::chrono_literals;
using dp::Mode;
using dp::Refusal;

constexpr Address kPlc(2);
constexpr Address kValves(8);
constexpr Address kSensors(9);

dp::SlaveSet valvesSet() {
    return {kValves, {.sync = true, .ident = 0x1234, .groups = 0x01}, {0x21}};
}

/// A PLC at 2 in Operate, with outputs at 8 and inputs at 9, and a class-2 master at 1.
struct Line : Rig {
    explicit Line(bool autoClear = false, dp::BusSet::Interval interval = {})
        : valves(addSlave(8, {.ident = 0x1234, .cfg = {0x21}, .sync = true, .failSafe = true})),
          sensors(addSlave(9, {.ident = 0x1234, .cfg = {0x10}, .freeze = true})) {
        parameters.highestStation = kPlc;
        plc.emplace(dp::BusSet{kPlc, parameters, autoClear, interval, 50ms, dp::BusSet::ControlTime(2)},
                    std::vector<dp::SlaveSet>{valvesSet(),
                                              {kSensors, {.freeze = true, .ident = 0x1234, .groups = 0x02}, {0x10}}},
                    0x4321);
        bus.attach(plc->station());
        tool.emplace(addMaster(1), kPlc);
        master().slave(kValves)->setOutputs({0xA5, 0x5A});
        pass(200ms);
    }

    dp::Class1Master& master() { return plc->dp(); }
    void pass(std::chrono::milliseconds time) { bus.runFor(toBitTime(time, parameters.rate)); }
    /// The answer to a request in raw bytes, from `from`.
    QString ask(const char* request, fdl::Master* from = nullptr) {
        const dp::PolledPartner partner{from ? from : &masters.front(), kPlc, Sap(54), Sap(54)};
        const auto answer = finish(partner.submit(bytes(request), 10ms));
        return answer.status == fdl::Status::RS ? "RS" : hex(answer.data);
    }

    sim::DpSlave& valves;
    sim::DpSlave& sensors;
    std::optional<sim::DpMaster> plc;
    std::optional<dp::MasterRequester> tool;
};

} // namespace

/// Test names carry the transitions of 13.3 and 13.5.
class Class1MasterTest : public QObject {
    Q_OBJECT

private slots:
    void markResolvesAfterEverySlavesNextTurn() {
        Line line;
        line.log.clear();
        QCOMPARE(line.finish(line.master().mark()), std::optional(false));
        QVERIFY(!line.sent("68 05 05 68 08 02").isEmpty() && !line.sent("10 09 02").isEmpty());
        line.bus.setPlugged(line.sensors, false);
        QCOMPARE(line.finish(line.master().mark()), std::optional(true));
        QVERIFY(line.master().setMode(Mode::Clear) && line.master().setMode(Mode::Stop));
        QVERIFY(!line.finish(line.master().mark()));
    }

    void clearDoesNotWaitForTheNextCycle() {
        Line line(false, dp::BusSet::Interval(1500));
        line.pass(1500ms);
        line.log.clear();
        QVERIFY(line.runUntil([&] { return !line.sent("68 05 05 68 08 02").isEmpty(); }));
        line.pass(10ms);
        QCOMPARE(hex(line.valves.outputs()), "A5 5A");
        QVERIFY(line.master().setMode(Mode::Clear));
        line.pass(5ms);
        QCOMPARE(hex(line.valves.outputs()), "00 00");
    }

    void aSlaveThatMissedClearAndTakesNoDataIsToldAgain() {
        Line line;
        dp::BusSet patient = line.master().bus();
        patient.dataControlTime = 60s;
        QVERIFY(line.master().loadBus(patient));
        line.pass(50ms);
        line.bus.setPlugged(line.valves, false);
        QVERIFY(line.master().setMode(Mode::Clear));
        line.pass(10ms);
        QCOMPARE(hex(line.valves.outputs()), "A5 5A");
        line.valves.link().responder().deactivate(dp::sapOf(dp::Service::DataExchange));
        line.bus.setPlugged(line.valves, true);
        line.pass(10ms);
        QCOMPARE(hex(line.valves.outputs()), "00 00");
    }

    void autoClearCountsOurOwnAbsence() {
        Line line(true);
        QCOMPARE(line.master().mode(), Mode::Operate);
        line.pass(3ms);
        line.plc->station().halt();
        line.pass(100ms);
        line.plc->station().join();
        line.pass(500ms);
        QCOMPARE(line.master().mode(), Mode::Clear);
    }

    void modesGoStepByStep_SMOD5_SMOD7_SMOD10_SMOD13_SMOD16_SMOD17() {
        Line line;
        QCOMPARE(hex(line.valves.outputs()), "A5 5A");
        QVERIFY(!line.master().setMode(Mode::Stop));
        QVERIFY(line.master().setMode(Mode::Clear));
        line.log.clear();
        line.pass(5ms);
        QCOMPARE(hex(line.valves.outputs()), "00 00");
        QCOMPARE(line.sent("68 07 07 68 FF 82").first().mid(18, 14), "46 3A 3E 02 00");
        QCOMPARE(line.valves.state(), sim::DpSlave::State::DataExchange);

        QVERIFY(!line.master().setMode(Mode::Offline) && line.master().setMode(Mode::Stop));
        QVERIFY(line.runUntil([&] { return line.master().isSettled(); }));
        QCOMPARE(line.valves.state(), sim::DpSlave::State::WaitPrm);
        QVERIFY(!line.master().setMode(Mode::Operate) && line.master().dataTransferList().none());
        line.master().requestMode(Mode::Operate);
        line.pass(20ms);
        QCOMPARE(hex(line.valves.outputs()), "A5 5A");
        QCOMPARE(line.violations(), "");
    }

    void autoClearFollowsOneFailure_CTMR1_CTMR2_CTMR4_ITMR3_SMOD15() {
        Line line(true);
        QCOMPARE(line.master().mode(), Mode::Operate);
        line.bus.setPlugged(line.sensors, false);
        line.pass(25ms); // the data control time, and a little
        QCOMPARE(line.master().mode(), Mode::Clear);
        QCOMPARE(hex(line.valves.outputs()), "00 00");
        QVERIFY(!line.master().setMode(Mode::Operate));
        line.master().slave(kSensors)->setActive(false);
        line.pass(25ms);
        QCOMPARE(line.master().mode(), Mode::Clear); // it does not go back by itself
        QVERIFY(line.master().setMode(Mode::Operate));
    }

    void withoutAutoClearTheOthersRunOn_CTMR6_NA4() {
        Line line;
        line.bus.setPlugged(line.sensors, false);
        line.log.clear();
        line.pass(100ms);
        QCOMPARE(hex(line.valves.outputs()), "A5 5A");
        QCOMPARE(hex(dp::encode(line.master().dataTransferList())).left(5), "00 01");
        QCOMPARE(hex(dp::encode(line.master().systemDiagnostic())).left(5), "00 02");
        QVERIFY(line.master().slave(kSensors)->diagData().has(dp::Flag::StationNonExistent));
        const auto announcements = line.sent("68 07 07 68 FF 82 46 3A 3E 00 00").size();
        QVERIFY2(announcements == 9 || announcements == 10, "twice in each data control time");
    }

    void noSlaveIsPolledSoonerThanTheInterval_ITMR2() {
        Line line(false, dp::BusSet::Interval(20));
        std::vector<BitTime> starts;
        line.master().listener.cycle = [&](BitTime start) { starts.push_back(start); };
        line.pass(100ms);
        QVERIFY(starts.size() > 45);
        QVERIFY(std::ranges::adjacent_find(starts, [](BitTime one, BitTime next) { return next - one < 3000_bits; }) ==
                starts.end());
    }

    void syncAndFreezeGoByGroupAndKeepTheMode_GLCO1_UGLCO4() {
        Line line;
        line.perform(line.master().control(kBroadcast, dp::Command::Sync, 0x01));
        line.perform(line.master().control(kBroadcast, dp::Command::Freeze, 0x02));
        line.master().slave(kValves)->setOutputs({1, 2});
        line.pass(1ms);
        line.sensors.setInputs({7});
        line.pass(30ms);
        QCOMPARE(hex(line.valves.outputs()) + hex(line.master().slave(kSensors)->inputs()), "A5 5A00");
        line.perform(line.master().control(kBroadcast, dp::Command::Sync, 0x01));
        line.perform(line.master().control(kBroadcast, dp::Command::Unfreeze, 0x02));
        line.pass(5ms);
        QCOMPARE(hex(line.valves.outputs()) + hex(line.master().slave(kSensors)->inputs()), "01 0207");
        QVERIFY(line.master().setMode(Mode::Clear));
        line.perform(line.master().control(kBroadcast, dp::Command::Unsync, 0x01));
        QCOMPARE(line.sent("68 07 07 68 FF 82 46 3A 3E 12 01").size(), 1);
    }

    void newParametersDoNotInterruptTheExchange_CONT7_OK5() {
        Line line;
        dp::SlaveSet set = valvesSet();
        set.prm.groups = 0x80;
        line.master().loadSlave(set);
        line.log.clear();
        const BitTime end = line.bus.now() + 20'000_bits;
        QVERIFY(line.runUntil([&] { return line.bus.now() > end || line.valves.outputs() != Bytes{0xA5, 0x5A}; }));
        QCOMPARE(hex(line.valves.outputs()), "A5 5A");
        QCOMPARE(line.sent("68 0C 0C 68 88 82").size(), 1);
        QCOMPARE(line.sent("68 06 06 68 88 82").size(), 0); // no Chk_Cfg
    }

    void aFailSafeSlaveGetsNoOutputsInClear_CONT5() {
        Line line;
        dp::SlaveSet set = valvesSet();
        set.failSafe = true;
        line.master().loadSlave(set);
        line.master().requestMode(Mode::Clear);
        line.pass(2ms);
        line.log.clear();
        line.pass(5ms);
        QVERIFY(!line.sent("10 08 02").isEmpty() && line.sent("68 05 05 68 08").isEmpty());
        QVERIFY(line.master().slave(kValves)->isExchanging());
    }

    void aDeactivatedSlaveIsUnlockedAndLeftAlone_DEA4_UNLCK2_INI2() {
        Line line;
        QCOMPARE(line.ask("47 08 00"), "47 08 00");
        line.pass(5ms);
        QCOMPARE(line.valves.state(), sim::DpSlave::State::WaitPrm);
        QCOMPARE(line.ask("41 08").mid(9, 2), "84"); // deactivated
        line.log.clear();
        line.pass(5ms);
        QCOMPARE(line.log.filter(" 08 02 ").size() + line.log.filter(" 88 82 ").size(), 0);
        QCOMPARE(line.ask("47 08 80"), "47 08 80");
        line.pass(10ms);
        QCOMPARE(hex(line.valves.outputs()), "A5 5A");
    }

    void inputsOfAnotherLengthAreAFaultWithoutARestart_ERR0() {
        Rig rig;
        rig.addScripted().answer = [](const fdl::Frame& frame) {
            const bool isDiagnosis = frame.destinationSap == Sap(60);
            const Bytes data = bytes(isDiagnosis ? "00 04 00 02 12 34" : "01 02 03");
            if (frame.destination != kValves || !frame.isRequest() || (frame.destinationSap && !isDiagnosis)) {
                return frame.destination == kValves && frame.isRequest() ? bytes("E5") : Bytes();
            }
            return encode(fdl::Frame{.destination = kPlc,
                                     .source = kValves,
                                     .control = {0x08},
                                     .destinationSap = frame.sourceSap,
                                     .sourceSap = frame.destinationSap,
                                     .data = data});
        };
        dp::SlaveHandler handler({kValves, {.ident = 0x1234}, {0x10}});
        const dp::Client client(rig.addMaster(2));
        while (rig.finish(handler.step(client))) {
        }
        QCOMPARE(handler.state(), dp::SlaveHandler::State::Exchange);
        QCOMPARE(handler.failure().value().length.value().configured, 1);
        QVERIFY(handler.diagData().has(dp::Flag::InvalidSlaveResponse));
    }

    void theCycleIsTheCalculatedOne() {
        Rig rig;
        std::vector<dp::SlaveSet> sets;
        for (const auto& [address, cfg] : {std::pair(3, Bytes{0x21}), {4, Bytes{0x93}}, {5, Bytes{0xF1, 0x10}}}) {
            rig.addSlave(address, {.cfg = cfg});
            sets.push_back({Address(address), {}, cfg});
        }
        sim::DpMaster plc({.address = kPlc, .layer2 = rig.parameters, .minSlaveInterval = {}}, sets);
        rig.bus.attach(plc.station());
        std::vector<BitTime> starts;
        plc.dp().listener.cycle = [&](BitTime start) { starts.push_back(start); };
        QVERIFY(rig.runUntil([&] { return starts.size() > 8000; }));
        const std::array<dp::DataLengths, 3> lengths{{{0, 2}, {4, 0}, {5, 4}}};
        const BitTime calculated =
            meanRotationTime(rig.parameters, {kPlc}, {Address(3), Address(4), Address(5)}, lengths);
        const BitTime measured = (starts.back() - starts[10]) / (std::ssize(starts) - 11);
        QVERIFY2(std::abs((measured - calculated).bits) * 100 < calculated.bits,
                 qPrintable(core::compose("%1, not %2", measured.bits, calculated.bits)));
        QCOMPARE(rig.violations(), "");
    }

    // The bytes below are worked out from 11.1.3, 11.8 and 11.9.
    void theSetsHaveTheStandardsLayout() {
        const QString slave =
            "00 20 A0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 09 A0 01 01 00 12 34 01 00 03 21 00 02 00 02";
        dp::SlaveSet set = valvesSet();
        set.failSafe = true;
        QCOMPARE(hex(encode(set)), slave);
        QVERIFY(dp::decodeSlaveSet(kValves, bytes(slave.toStdString())) == set);

        fdl::Parameters layer2 = fdl::Parameters::defaults(BaudRate::M1_5);
        layer2.targetRotation = 0x012345_bits;
        const dp::BusSet bus{kPlc, layer2, true, dp::BusSet::Interval(20), 500ms, dp::BusSet::ControlTime(120), "AB"};
        QCOMPARE(hex(encode(bus)).left(110), "00 42 02 06 01 2C 00 0B 00 96 00 01 00 01 23 45 0A 7E 01 80 00 14 01 F4 "
                                             "00 78 00 00 00 00 00 00 00 22 41 42 20");
        QVERIFY(dp::decodeBusSet(encode(bus)) == bus);
        for (Bytes cut = encode(bus); !cut.empty();) {
            cut.pop_back();
            QVERIFY(!dp::decodeBusSet(cut) && !dp::decodeSlaveSet(kValves, cut));
        }
    }

    void itAnswersAsTheStandardHasIt_REQ1_REQ4_REQ5_RES1_RES7_ILL1_ILL2() {
        Line line;
        QCOMPARE(line.ask("41 7F"), "41 7F C0 43 21 00 00 00 00 00 00 00 00 00 00 00 00 00");
        QCOMPARE(line.ask("41 80").left(11), "41 80 00 03");
        QCOMPARE(line.ask("41 09"), "41 09 00 04 00 02 12 34");
        QCOMPARE(line.ask("44 08 00 19 03"), "44 08 00 19 00 03 21");
        QCOMPARE(line.ask("47 80 80"), "47 80 80");
        for (const auto& [request, refusal] : {std::pair("41 0A", "CA"),
                                               {"41 81", "C7"},
                                               {"41", "C1"},
                                               {"50 00", "C1"},
                                               {"45", "C9"},
                                               {"44 08 01 00 01", "C4"},
                                               {"44 08 00 00 F1", "C5"},
                                               {"47 80 00", "C7"},
                                               {"47 7F FF", "CB"},
                                               {"43 0A 00 00 00 03 00", "C1"},
                                               {"43 0A 00 05 00", "C4"},
                                               {"42 80 00 64", "CA"}}) {
            QCOMPARE(line.ask(request), refusal);
        }
    }

    void aSequenceKeepsOthersOutUntilItEndsOrTimesOut_REQ2_SREQ4_SEQTO1_ILL3() {
        Line line;
        fdl::Master& other = line.addMaster(0);
        line.pass(300ms);
        QCOMPARE(line.ask("42 08 00 64"), "42 08 00 64 F0");
        QCOMPARE(line.ask("41 7F", &other), "RS");
        QCOMPARE(line.ask("44 09 00 00 02"), "C8");
        QCOMPARE(line.ask("43 08 00 00 00 20 80"), "43 08 00 00");
        QCOMPARE(line.ask("45"), "CB");
        QVERIFY(line.master().slave(kValves)->set() == valvesSet()); // half a set changes nothing
        QCOMPARE(line.ask("42 08 00 64", &other), "42 08 00 64 F0");
        QCOMPARE(line.ask("42 08 00 64", &other), "C9");
        QCOMPARE(line.ask("42 08 00 64", &other), "42 08 00 64 F0");
        line.pass(101ms);
        QCOMPARE(line.ask("41 7F").left(8), "41 7F C0");
    }

    void areasGoUpAndDownInBlocks() {
        Line line;
        line.bus.setNoise(0.0005);
        line.masters.front().setParameters([&] {
            auto patient = line.parameters;
            patient.retries = 8;
            return patient;
        }());
        const dp::SlaveSet large{Address(20), {.ident = 1, .userData = Bytes(237, 0xEE)}, Bytes(244, 0x00)};
        QVERIFY(line.finish(line.tool->writeArea(20, encode(large))).has_value());
        QVERIFY(line.master().slave(Address(20))->set() == large);
        QCOMPARE(hex(line.finish(line.tool->readArea(20)).value()), hex(encode(large)));
        QVERIFY(line.finish(line.tool->writeArea(20, {0, 0})).has_value());
        QVERIFY(line.finish(line.tool->readArea(20)).error().is(Refusal::NE));
    }

    void busParametersWaitToBeActivated_ACT1_LBPA1() {
        Line line;
        dp::BusSet set = line.master().bus();
        set.layer2.retries = 4;
        QVERIFY(line.finish(line.tool->writeArea(dp::kBusArea, encode(set))).has_value());
        QCOMPARE(line.plc->station().parameters().retries, 1);
        dp::MasterRequester all(line.masters.front(), kBroadcast);
        QVERIFY(line.finish(all.activateByBroadcast(dp::kBusArea)).has_value());
        line.pass(1ms);
        QCOMPARE(line.plc->station().parameters().retries, 4);
        set.layer2.rate = BaudRate::K500;
        QVERIFY(line.finish(line.tool->writeArea(dp::kBusArea, encode(set))).has_value());
        QVERIFY(line.finish(line.tool->activate(dp::kBusArea, dp::kActivateBus)).error().is(Refusal::IP));
    }

    void theCountersAreExactAndCanBeDeleted() {
        Line line;
        line.master().requestMode(Mode::Stop);
        line.pass(10ms);
        QVERIFY(line.finish(line.tool->writeArea(dp::kStatisticsArea, Bytes(dp::kStatisticsBytes))).has_value());
        line.bus.setPlugged(line.sensors, false);
        line.log.clear();
        line.master().requestMode(Mode::Clear);
        line.pass(10ms);
        line.master().requestMode(Mode::Stop);
        line.pass(10ms);
        const fdl::Counters counters =
            dp::decodeStatistics(line.finish(line.tool->readArea(dp::kStatisticsArea)).value());
        QCOMPARE(counters.partners[8].framesSent,
                 line.log.filter("68 08 02 ").size() + line.log.filter("68 88 82 ").size());
        QCOMPARE(counters.partners[8].errors, 0);
        QCOMPARE(counters.partners[9].errors, line.log.filter("68 89 82 ").size());
        QVERIFY(counters.partners[9].errors > 0 && counters.delimiters > 0);
    }

    void aResponderThatNeverAnswersTimesOut_POLL1_TIMO1_RER1() {
        Rig rig;
        Bytes answer;
        fdl::Master& mute = rig.addMaster(2);
        mute.responder().activate(Sap(54),
                                  {fdl::Service::Srd, [&](const fdl::Frame&) { return fdl::Reply::withData(answer); }});
        dp::MasterRequester tool(rig.addMaster(1), kPlc);
        QVERIFY(rig.finish(tool.diagnosis(127)).error().cause == decltype(dp::MasterFailure::cause)(dp::Status::NR));
        answer = bytes("41 7E 00");
        QVERIFY(rig.finish(tool.diagnosis(127)).error().cause == decltype(dp::MasterFailure::cause)(dp::Status::RE));
    }
};

BW_TEST(Class1MasterTest)

} // namespace bw::test::class1_master_test

#include "class1_master_test.moc"
