#include "tests/support/rig.h"

namespace bw::test::ring_test {
namespace {

using Presence = fdl::Master::Presence;

/// Whether each of these is in the ring, and knows exactly the others.
bool formRing(const std::vector<fdl::Master*>& masters) {
    std::vector<Address> all;
    std::ranges::transform(masters, std::back_inserter(all), &fdl::Master::address);
    std::ranges::sort(all);
    return std::ranges::all_of(masters, [&](const fdl::Master* master) {
        return master->presence() == Presence::InRing && master->ring().masters() == all;
    });
}

struct ThreeMasters : Rig {
    explicit ThreeMasters(std::uint32_t seed = 1) : Rig(seed) {
        if (!runUntil([&] { return formRing({low, middle, high}); })) {
            qFatal("three masters formed no ring");
        }
        bus.runFor(5000_bits);
        log.clear();
    }

    /// Each token is passed once and in order, for a while.
    bool circulates(const QStringList& passes) {
        bus.runFor(20'000_bits);
        log.clear();
        bus.runFor(20'000_bits);
        const QStringList tokens = sent("DC");
        const qsizetype first = passes.indexOf(tokens.value(0));
        for (qsizetype index = 0; index < tokens.size() && first >= 0; ++index) {
            if (tokens[index] != passes[(first + index) % passes.size()]) {
                return false;
            }
        }
        return first >= 0 && tokens.size() > 2 * passes.size();
    }

    fdl::Master* high = &addMaster(9);
    fdl::Master* low = &addMaster(1);
    fdl::Master* middle = &addMaster(5);
};

} // namespace

class RingTest : public QObject {
    Q_OBJECT

private slots:
    void aLoneMasterWaitsClaimsTwiceAndSweepsItsGap() {
        Rig rig;
        rig.parameters.highestStation = Address(4);
        rig.addMaster(2);
        rig.bus.runUntil(2999_bits);
        QVERIFY(rig.log.isEmpty());
        rig.bus.runUntil(5000_bits);
        QCOMPARE(rig.log.mid(0, 7).join('|'),
                 "DC 02 02|DC 02 02|10 03 02 49 4E 16|10 04 02 49 4F 16|10 00 02 49 4B 16|10 01 02 49 4C 16|DC 02 02");
        QCOMPARE(rig.violations(), "");
    }

    void threeMastersFormARing() {
        ThreeMasters rig;
        QVERIFY(rig.circulates({"DC 05 01", "DC 09 05", "DC 01 09"}));
        QCOMPARE(rig.violations(), "");
    }

    void aLatecomerIsLetIn() {
        ThreeMasters rig;
        fdl::Master& late = rig.addMaster(7);
        QVERIFY(rig.runUntil([&] { return formRing({rig.low, rig.middle, &late, rig.high}); }));
        QVERIFY(rig.circulates({"DC 05 01", "DC 07 05", "DC 09 07", "DC 01 09"}));
        QCOMPARE(rig.violations(), "");
    }

    void aMasterLeavesAndComesBack() {
        ThreeMasters rig;
        QVERIFY(rig.runUntil([&] { return rig.middle->holdsToken(); }));
        rig.log.clear();
        rig.middle->leave();
        QVERIFY(rig.runUntil([&] { return formRing({rig.low, rig.high}); }));
        QCOMPARE(rig.sent("DC 09 05").size(), 1); // it passed the token on
        QCOMPARE(rig.sent("DC 05 01").size(), 3);
        QVERIFY(rig.circulates({"DC 09 01", "DC 01 09"}));
        rig.middle->join();
        QVERIFY(rig.runUntil([&] { return formRing({rig.low, rig.middle, rig.high}); }));
        QCOMPARE(rig.violations(), "");
    }

    void theTokenIsLostWithItsHolder() {
        ThreeMasters rig;
        QVERIFY(rig.runUntil([&] { return rig.log.endsWith("10 06 05 49 54 16"); }));
        rig.middle->halt();
        rig.log.clear();
        QVERIFY(rig.runUntil([&] { return formRing({rig.low, rig.high}); }));
        QCOMPARE(rig.sent("DC 05 01").size(), 3); // the lowest address claims it, and keeps its LAS
        QVERIFY(rig.sent("DC 01 01").isEmpty());
        QVERIFY(rig.sent("DC 09 09").isEmpty());
        QVERIFY(rig.circulates({"DC 09 01", "DC 01 09"}));
        QCOMPARE(rig.violations(), "");
    }

    void twoRingsBecomeOneWhenTheCableIsMended() {
        ThreeMasters rig;
        rig.bus.setPlugged(*rig.middle, false);
        rig.bus.runFor(200'000_bits);
        QVERIFY(formRing({rig.middle}));
        rig.bus.setPlugged(*rig.middle, true);
        QVERIFY(rig.runUntil([&] { return formRing({rig.low, rig.middle, rig.high}); }));
        QVERIFY(rig.circulates({"DC 05 01", "DC 09 05", "DC 01 09"}));
    }

    void theRingRecoversFromNoise() {
        for (std::uint32_t seed = 1; seed <= 10; ++seed) {
            ThreeMasters rig(seed);
            rig.bus.setNoise(0.05);
            rig.bus.runFor(300'000_bits);
            rig.bus.setNoise(0);
            rig.bus.runFor(20'000_bits);
            QVERIFY(rig.runUntil([&] { return formRing({rig.low, rig.middle, rig.high}); }));
            QVERIFY(rig.circulates({"DC 05 01", "DC 09 05", "DC 01 09"}));
        }
    }

    void aRepeatedTokenDoesNotCostTheRunningRequest() {
        ThreeMasters rig;
        Scripted& other = rig.addScripted();
        other.answer = [&](const fdl::Frame& frame) {
            if (frame.isRequest() && frame.destination == Address(20) && !frame.data.empty()) {
                other.sendAt(rig.bus.now() + 100_bits, bytes("E5"));
                return bytes("DC 05 01");
            }
            return Bytes();
        };
        QCOMPARE(rig.finish(rig.middle->request({.destination = Address(20), .data = {1}})).status, fdl::Status::NR);
    }

    void aStrangersTokenCountsOnlyWhenRepeated() {
        ThreeMasters rig;
        QVERIFY(rig.runUntil([&] { return rig.log.endsWith("DC 01 09") && rig.bus.isIdle(); }));
        rig.low->halt();
        rig.high->halt();
        Scripted& stranger = rig.addScripted();
        stranger.sendAt(rig.bus.now() + 100_bits, bytes("DC 05 03"));
        stranger.sendAt(rig.bus.now() + 500_bits, bytes("DC 05 03"));
        rig.bus.runFor(499_bits);
        QVERIFY(!rig.middle->holdsToken());
        rig.bus.runFor(40_bits);
        QVERIFY(rig.middle->holdsToken());
    }

    void aBusyMasterGivesTheTokenUpAfterItsHoldTime() {
        ThreeMasters rig;
        rig.addSlave(20);
        std::vector<Pending<fdl::Confirmation>> requests;
        std::generate_n(std::back_inserter(requests), 500,
                        [&] { return rig.low->request({Address(20), fdl::Function::FdlStatus}); });
        BitTime longest;
        QVERIFY(rig.runUntil([&] {
            longest = std::max(longest, rig.high->rotationTime().value_or(0_bits));
            return requests.back().done();
        }));
        QVERIFY(longest > rig.parameters.targetRotation / 2);
        QVERIFY(longest < rig.parameters.targetRotation + 1000_bits);
        QCOMPARE(rig.violations(), "");
    }

    void aLateTokenStillAllowsOneHighPriorityCycle() {
        Rig rig;
        rig.parameters.targetRotation = 1_bits;
        fdl::Master& master = rig.addMaster(1);
        rig.addSlave(20);
        auto low = master.request({Address(20), fdl::Function::SrdLow, Sap(60), Sap(62)});
        auto high = master.request({Address(20), fdl::Function::SrdHigh, Sap(60), Sap(62)});
        QCOMPARE(rig.finish(high).status, fdl::Status::DL);
        rig.bus.runFor(10'000_bits);
        QVERIFY(!low.done());
    }
};

BW_TEST(RingTest)

} // namespace bw::test::ring_test

#include "ring_test.moc"
