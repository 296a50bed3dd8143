#include "protocol/dp/slave_handler.h"
#include "tests/support/rig.h"

namespace bw::test::dp_slave_test {
namespace {

using dp::Command;
using dp::Service;
using State = sim::DpSlave::State;

constexpr Address kSlave(8);

sim::DpProfile capable() {
    return {.ident = 0x1234, .cfg = {0x11, 0x21}, .sync = true, .freeze = true, .addressSettable = true};
}

/// A slave at 8, its owner-to-be at 1, and another master at 2. Test names carry the transitions of clause 13.7.
struct Trio : Rig {
    explicit Trio(const sim::DpProfile& profile = capable()) : slave(addSlave(8, profile)) {
        parameters.highestStation = Address(2);
        owner = dp::Client(addMaster(1));
        other = dp::Client(addMaster(2));
        runUntil([&] { return masters.back().holdsToken(); });
    }

    void start(const dp::SetPrm& prm = {.ident = 0x1234, .groups = 0x01}) {
        perform(owner->setPrm(kSlave, prm));
        perform(owner->chkCfg(kSlave, slave.profile().cfg));
    }
    /// As the other master, whose reading changes nothing.
    QString diagnosis() {
        auto answer = *finish(other->slaveDiag(kSlave));
        answer.set(dp::Flag::MasterLock, false);
        return hex(encode(answer));
    }
    QString exchange(const char* outputs) {
        return hex(finish(owner->dataExchange(kSlave, bytes(outputs))).value().data);
    }
    void control(Command command, std::uint8_t groups = 0) {
        perform(owner->globalControl(kBroadcast, command, groups));
        bus.runFor(300_bits);
    }

    sim::DpSlave& slave;
    std::optional<dp::Client> owner;
    std::optional<dp::Client> other;
};

} // namespace

class DpSlaveTest : public QObject {
    Q_OBJECT

private slots:
    void startsUp_PRM4_NMAS1_VPRM1_CFG5_ENTER1_DXCH1_DXCH9() {
        Trio rig;
        QCOMPARE(rig.diagnosis(), "02 05 00 FF 12 34"); // as real slaves answer, here and below
        rig.perform(rig.owner->setPrm(kSlave, {.watchdogOn = true, .watchdog = {10, 10}, .ident = 0x1234}));
        QCOMPARE(rig.diagnosis(), "02 0C 00 01 12 34");
        rig.perform(rig.owner->chkCfg(kSlave, bytes("11 21")));
        QCOMPARE(rig.diagnosis(), "00 0C 00 01 12 34");
        rig.slave.setInputs(bytes("AB CD"));
        QCOMPARE(rig.exchange("01 02"), "AB CD");
        QCOMPARE(hex(*rig.finish(rig.other->read(kSlave, Service::RdOutp))), "01 02");
        QCOMPARE(hex(*rig.finish(rig.other->read(kSlave, Service::RdInp))), "AB CD");
        QCOMPARE(hex(*rig.finish(rig.other->read(kSlave, Service::GetCfg))), "11 21");
        QCOMPARE(rig.violations(), "");
    }

    void refusesWrongParameters_PRM5_PRM6_INVPRM1_ABORT8_ABORT9() {
        const std::vector<std::pair<dp::SetPrm, QString>> cases{
            {{.ident = 0x4321}, "42 05"},
            {{.watchdogOn = true, .watchdog = {0, 5}, .ident = 0x1234}, "42 05"},
            {{.ident = 0x1234, .userData = {1}}, "42 05"},
            {{.sync = true, .ident = 0x1234}, "12 05"},
            {{.reserved = 1, .ident = 0x1234}, "12 05"}};
        for (const auto& [prm, expected] : cases) {
            for (const bool running : {false, true}) {
                Trio rig({.ident = 0x1234, .cfg = {0x11}});
                if (running) {
                    rig.start();
                }
                rig.perform(rig.owner->setPrm(kSlave, prm));
                QCOMPARE(rig.diagnosis(), expected + " 00 FF 12 34");
            }
        }
    }

    void refusesAWrongConfiguration_PRM3_ABORT3_ABORT4_ABORT6() {
        Trio rig;
        rig.perform(rig.owner->chkCfg(kSlave, bytes("11 21")));
        QCOMPARE(rig.diagnosis(), "02 05 00 FF 12 34");
        rig.perform(rig.owner->setPrm(kSlave, {.ident = 0x1234}));
        rig.perform(rig.owner->chkCfg(kSlave, bytes("11")));
        QCOMPARE(rig.diagnosis(), "06 05 00 FF 12 34");
        rig.start();
        rig.exchange("01");
        QCOMPARE(rig.diagnosis(), "06 05 00 FF 12 34");
        rig.start();
        rig.perform(rig.owner->chkCfg(kSlave, bytes("21 11")));
        QCOMPARE(rig.finish(rig.owner->dataExchange(kSlave, {1, 2})).error().status, dp::Status::RS);
    }

    void obeysOnlyItsOwner_DXCH10_DXCH13_DXCH14_GCTR1_ABORT7() {
        Trio rig;
        rig.start();
        rig.exchange("01 02");
        QCOMPARE(rig.finish(rig.other->dataExchange(kSlave, {9, 9})).error().status, dp::Status::RS);
        rig.perform(rig.other->chkCfg(kSlave, bytes("10")));
        rig.perform(rig.other->setPrm(kSlave, {.lock = false, .unlock = true}));
        rig.perform(rig.other->setPrm(kSlave, {.ident = 0x4321}));
        rig.perform(rig.other->globalControl(kSlave, Command::Clear, 0));
        rig.control(Command::Clear, 0x02);
        QCOMPARE(rig.diagnosis(), "00 04 00 01 12 34");
        QCOMPARE(hex(rig.slave.outputs()), "01 02");
        rig.perform(rig.owner->setPrm(kSlave, {.lock = false, .unlock = true}));
        QCOMPARE(rig.diagnosis(), "02 05 00 FF 12 34");
        QCOMPARE(hex(rig.slave.outputs()), "00 00");
    }

    void canBeTakenOver_DXCH16_XMAS4() {
        Trio rig;
        rig.start();
        rig.exchange("01 02");
        rig.perform(rig.owner->setPrm(kSlave, {.ident = 0x1234}));
        QCOMPARE(rig.slave.state(), State::DataExchange);
        rig.perform(rig.other->setPrm(kSlave, {.ident = 0x1234}));
        QCOMPARE(rig.diagnosis(), "02 04 00 02 12 34");
        QCOMPARE(hex(rig.slave.outputs()), "00 00");
    }

    void theWatchdogRunsOut_FATAL4() {
        Trio rig;
        rig.start({.watchdogOn = true, .watchdog = {2, 1}, .ident = 0x1234});
        for (int poll = 0; poll < 3; ++poll) {
            rig.exchange("01 02");
            rig.bus.runFor(28'000_bits); // 20 ms are 30000
        }
        QCOMPARE(rig.diagnosis(), "00 0C 00 01 12 34");
        rig.bus.runFor(2000_bits);
        QCOMPARE(rig.slave.state(), State::WaitPrm);
        QCOMPARE(hex(rig.slave.outputs()), "00 00");
    }

    void syncHoldsOutputs_DXCH2_GCTR3_GCTR4_GCTR5_CLEAR2() {
        Trio rig;
        rig.start();
        rig.exchange("01 01");
        rig.control(Command::Sync, 0x01);
        rig.exchange("02 02");
        QCOMPARE(hex(rig.slave.outputs()), "01 01");
        QCOMPARE(rig.diagnosis(), "00 24 00 01 12 34");
        rig.control(Command::Sync);
        QCOMPARE(hex(rig.slave.outputs()), "02 02");
        rig.control(Command::Unsync);
        rig.exchange("03 03");
        QCOMPARE(hex(rig.slave.outputs()), "03 03");
        rig.control(Command::Clear);
        QCOMPARE(hex(rig.slave.outputs()), "00 00");
    }

    void freezeHoldsInputs_DXCH5_FREEZE2_FREEZE3_FREEZE4() {
        Trio rig;
        rig.start();
        rig.slave.setInputs({1});
        rig.control(Command::Freeze);
        rig.slave.setInputs({2});
        QCOMPARE(rig.exchange("00 00"), "01 00");
        rig.control(Command::Freeze);
        rig.slave.setInputs({3});
        QCOMPARE(rig.exchange("00 00"), "02 00");
        rig.control(Command::Unfreeze);
        QCOMPARE(rig.exchange("00 00"), "03 00");
    }

    void aModeThatItLacksEndsTheExchange_GCTR2_FREEZE1_ABORT10_ABORT11() {
        for (const auto& [command, expected] : {std::pair(Command::Unsync, "00 04"),
                                                {Command::Unfreeze, "00 04"},
                                                {Command::Sync, "12 05"},
                                                {Command::Freeze, "12 05"}}) {
            Trio rig({.ident = 0x1234, .cfg = {0x11}});
            rig.start();
            rig.control(command);
            QCOMPARE(rig.diagnosis().left(5), expected);
        }
    }

    void announcesADiagnosis_DXCH6_DXCH8() {
        Trio rig;
        rig.start();
        const auto waiting = [&] { return rig.finish(rig.owner->dataExchange(kSlave, {0, 0}))->diagnosisWaiting; };
        rig.perform(rig.owner->slaveDiag(kSlave));
        QVERIFY(!waiting());
        rig.slave.setExtendedDiagnosis(bytes("02 01"));
        QCOMPARE(rig.diagnosis(), "08 04 00 01 12 34 02 01");
        QVERIFY(waiting());
        rig.perform(rig.owner->slaveDiag(kSlave));
        QVERIFY(!waiting());
    }

    void takesANewAddress_SADR1_SADR2_DXCH17() {
        Trio rig;
        const auto moveTo = [&](int address, std::uint16_t ident, bool lastChange) {
            rig.perform(rig.owner->setSlaveAddress(rig.slave.address(), Address(address), ident, lastChange));
            return int{rig.slave.address().value()};
        };
        rig.start();
        QCOMPARE(moveTo(20, 0x1234, false), 8);
        rig.perform(rig.owner->setPrm(kSlave, {.lock = false, .unlock = true}));
        QCOMPARE(moveTo(20, 0x4321, false), 8);
        QCOMPARE(moveTo(126, 0x1234, false), 8);
        QCOMPARE(moveTo(20, 0x1234, true), 20);
        QCOMPARE(moveTo(21, 0x1234, false), 20);
    }

    void aHandlerLeavesALockedSlaveAloneAndReleasesItsOwn() {
        Trio rig;
        rig.start();
        for (const bool takeOver : {false, true}) {
            dp::SlaveHandler handler({kSlave, {.ident = 0x1234}, {0x11, 0x21}}, takeOver);
            handler.setOutputs({7});
            for (int step = 0; step < 6; ++step) {
                rig.perform(handler.step(*rig.other));
            }
            QCOMPARE(hex(rig.slave.outputs()), takeOver ? "07 00" : "00 00");
            rig.perform(handler.release(*rig.other));
            QCOMPARE(rig.diagnosis(), takeOver ? "02 05 00 FF 12 34" : "00 04 00 01 12 34");
        }
    }

    void aReleaseThatIsNotHeardFails() {
        Trio rig;
        dp::SlaveHandler handler({kSlave, {.ident = 0x1234}, {0x11, 0x21}});
        QVERIFY(rig.finish(handler.step(*rig.owner)) && rig.finish(handler.step(*rig.owner)));
        rig.bus.setPlugged(rig.slave, false);
        QCOMPARE(rig.finish(handler.release(*rig.owner)).error().status, dp::Status::NA);
    }
};

BW_TEST(DpSlaveTest)

} // namespace bw::test::dp_slave_test

#include "dp_slave_test.moc"
