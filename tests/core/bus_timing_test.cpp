#include "core/compile/compile.h"
#include "tests/support/projects.h"

namespace bw::test::bus_timing_test {
namespace {

using namespace core;
using enum BusValue;

} // namespace

class BusTimingTest : public QObject {
    Q_OBJECT

private slots:
    void everyRateHasDefaultsThatPassTheChecks() {
        QStringList figures;
        for (const BaudRate rate : kBaudRates) {
            Project project = projectWith(demoGsd("BWVT16.gsd"));
            project.rate = rate;
            const Compiled compiled = compile(project);
            QCOMPARE(compiled.findings.empty(), isDpRate(rate));
            figures << compose("%1/%2", compiled.bus[SlotTime].value, compiled.bus[MaxTsdr].value);
        }
        QCOMPARE(figures.join(' '),
                 "100/60 100/60 100/60 640/400 100/60 100/60 200/100 300/150 400/250 600/450 1000/800");
    }

    void cycleRotationAndWatchdogFollowTheFormulas() {
        const BusTiming bus = compile(projectWith(demoGsd("BWVT16.gsd"))).bus;
        // Token 37 + 33; GAP poll 66 + 300; idle 37, a request with two bytes 121, TSDR 11, short acknowledgement 11.
        // 125 silent addresses and one that answers are polled in as many cycles, and then none for ten times TTR.
        QCOMPARE(bus[Cycle].value, 70 + 180 + qRound((125 * 366 + 180) / (126.0 + 506)));
        QCOMPARE(bus[TargetRotation].value, 70 + 366 + 180 + (150 - 11) + 11894);
        QCOMPARE(bus[Watchdog].value, 40);
    }

    void theStationThatForcesAValueIsNamed() {
        Project project =
            projectWith(slaveGsd("MaxTsdr_1.5M=400\nMin_Slave_Intervall=200\nModule=\"m\" 0x10\nEndModule"));
        const BusTiming bus = compile(project).bus;
        QCOMPARE(bus[MaxTsdr].value, 400);
        QCOMPARE(bus[MaxTsdr].reason, "Station 3 (Test) needs it: MaxTsdr_1.5M");
        QCOMPARE(bus[SlotTime].value, 415);
        QCOMPARE(bus[Cycle].value, 30'000);
        QCOMPARE(bus[Watchdog].value, 80);
        for (const BusValue value : {MaxTsdr, SlotTime, Cycle}) {
            QCOMPARE(bus[value].forcedBy, project.stations.back().id);
        }
    }

    void anOverrideCarriesIntoWhatDependsOnIt() {
        Project project = projectWith(demoGsd("BWVT16.gsd"));
        project.overrides = {{MaxTsdr, 500}, {TargetRotation, 150'000}};
        const Compiled compiled = compile(project);
        QCOMPARE(compiled.bus[MaxTsdr].calculated, 150);
        QCOMPARE(compiled.bus[SlotTime].value, 515);
        QCOMPARE(compiled.slaves.at(0).watchdog.count(), 400);
    }

    void aRateThatAStationLacksIsAnError() {
        Project project = projectWith(demoGsd("BWFM50.gsd"));
        project.rate = BaudRate::M12;
        QCOMPARE(textOf(compile(project).findings), "Station 3 (FM-50 flow meter): it does not work at 12 Mbit/s. Its "
                                                    "GSD file offers: 9.6 kbit/s to 1.5 Mbit/s.");
    }

    void aUsbAdapterGetsASlotTimeWhereOneExists() {
        QCOMPARE(usbSlotTime({.rate = BaudRate::M1_5}, true).value(), 12'000);
        QCOMPARE(usbSlotTime({.rate = BaudRate::K187_5}, false).value(), 4500);
        QCOMPARE(usbSlotTime({.rate = BaudRate::K45_45}, true).value(), 640); // a coupler needs more than the adapter
        BW_CONTAINS(usbSlotTime({.rate = BaudRate::M12}, true).error().message, "lower rate");
    }
};

BW_TEST(BusTimingTest)

} // namespace bw::test::bus_timing_test

#include "bus_timing_test.moc"
