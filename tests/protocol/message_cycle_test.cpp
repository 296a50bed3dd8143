#include "protocol/fdl/live_list.h"
#include "protocol/fdl/slave.h"
#include "tests/support/rig.h"

namespace bw::test::message_cycle_test {
namespace {

using namespace fdl;

/// A master at 2, and a plain responder at 8 that counts what SAP 5 gets.
struct Pair : Rig {
    explicit Pair(std::uint32_t seed = 1) : Rig(seed) {
        bus.attach(slave);
        for (const Service service : {Service::Sda, Service::Sdn, Service::Srd}) {
            slave.responder().activate(Sap(5), {service, [this, service](const Frame& request) {
                                                    append(received, request.data);
                                                    return service == Service::Srd ? Reply::withData({0xAB})
                                                                                   : Reply{Status::OK};
                                                }});
        }
    }

    Confirmation ask(Function function, Bytes data = {}, int sap = 5) {
        return finish(master.request({Address(8), function, Sap(sap), Sap(6), std::move(data)}));
    }

    /// The FC bytes of the requests to station 8 that carry SAPs.
    QString controls() const {
        QStringList found;
        for (const QString& telegram : log.filter(" 68 88 82 ")) {
            found << telegram.mid(18, 2);
        }
        return found.join(' ');
    }

    Master& master = addMaster(2);
    Slave slave{Address(8)};
    Bytes received;
};

} // namespace

class MessageCycleTest : public QObject {
    Q_OBJECT

private slots:
    void sdaSdnAndSrdDeliver() {
        Pair rig;
        QCOMPARE(rig.ask(Function::SdaLow, {1}).status, Status::OK);
        QCOMPARE(rig.ask(Function::SdnHigh, {2}).status, Status::OK);
        const auto answer = rig.ask(Function::SrdLow, {3});
        QCOMPARE(answer.status, Status::DL);
        QCOMPARE(hex(answer.data), "AB");
        QCOMPARE(hex(rig.received), "01 02 03");
        QCOMPARE(rig.controls(), "63 46 5C");
        QCOMPARE(rig.violations(), "");
    }

    void anInactiveSapIsRefused() {
        Pair rig;
        QCOMPARE(rig.ask(Function::SrdHigh, {}, 9).status, Status::RS);
        QCOMPARE(rig.log.back(), "10 02 08 03 0D 16");
    }

    void whatCannotBeSentIsRefusedAtOnce() {
        Pair rig;
        QCOMPARE(rig.ask(Function::SrdHigh, Bytes(244)).status, Status::DL);
        QCOMPARE(rig.ask(Function::SrdHigh, Bytes(245)).status, Status::IV);
        QCOMPARE(rig.finish(rig.master.request({kBroadcast, Function::SrdHigh})).status, Status::IV);
        rig.master.halt();
        QCOMPARE(rig.ask(Function::SrdHigh).status, Status::DS);
    }

    void theFrameCountStartsAfreshAfterSilence() {
        Pair rig;
        for (int request = 0; request < 3; ++request) {
            rig.ask(Function::SrdHigh);
        }
        rig.bus.setPlugged(rig.slave, false);
        QCOMPARE(rig.ask(Function::SrdHigh).status, Status::NA);
        QCOMPARE(rig.ask(Function::SrdHigh).status, Status::NA);
        rig.bus.setPlugged(rig.slave, true);
        rig.ask(Function::SrdHigh);
        rig.ask(Function::SrdHigh);
        QCOMPARE(rig.controls(), "6D 5D 7D 5D 5D 6D 6D 5D");
        QCOMPARE(rig.violations(), "");
    }

    void onANoisyBusNothingIsDeliveredTwice() {
        for (std::uint32_t seed = 1; seed <= 5; ++seed) {
            Pair rig(seed);
            rig.bus.setNoise(0.02);
            Bytes confirmed;
            for (int number = 0; number < 200; ++number) {
                if (rig.ask(Function::SrdHigh, {static_cast<std::uint8_t>(number)}).status == Status::DL) {
                    confirmed.push_back(number);
                }
            }
            QVERIFY(rig.controls().contains("5D 5D"));
            QVERIFY(confirmed.size() > 100);
            QVERIFY(std::ranges::adjacent_find(rig.received) == rig.received.end());
            QVERIFY(std::ranges::includes(rig.received, confirmed));
        }
    }

    void aLateReplyIsNotCreditedToTheNextStation() {
        Rig rig;
        rig.parameters.highestStation = Address(2);
        Master& master = rig.addMaster(2);
        Scripted& slow = rig.addScripted();
        slow.delay = 450_bits;
        slow.answer = [](const Frame& frame) {
            return frame.destination == Address(8) ? bytes("10 02 08 00 0A 16") : Bytes();
        };
        std::vector<Address> late;
        master.onEvent([&](RingEvent event) {
            if (event.kind == RingEvent::Kind::LateReply) {
                late.push_back(event.station);
            }
        });
        auto eight = master.request({Address(8), Function::FdlStatus});
        QCOMPARE(rig.finish(master.request({Address(9), Function::FdlStatus})).status, Status::NA);
        QCOMPARE(eight.result().status, Status::NA);
        QVERIFY(late == std::vector{Address(8)});
    }

    void identAndLsapStatusAreAnswered() {
        Pair rig;
        const auto ident = [&] { return rig.finish(rig.master.request({Address(8), Function::Ident})); };
        QCOMPARE(ident().status, Status::NR);
        rig.slave.responder().setIdentity({"V", "C", "H", "S"});
        QCOMPARE(hex(ident().data), "01 01 01 01 56 43 48 53");
        QCOMPARE(hex(rig.ask(Function::LsapStatus).data), "7F FF 10 11 13 35");
        QCOMPARE(rig.ask(Function::LsapStatus, {}, 9).status, Status::RS);
    }

    void theLiveListReachesPastTheHsaAndAsksTwice() {
        Rig rig;
        rig.parameters.highestStation = Address(3);
        Master& master = rig.addMaster(2);
        const Master& other = rig.addMaster(3);
        rig.addSlave(0);
        rig.addSlave(126);
        rig.addScripted().answer = [asked = 0](const Frame& frame) mutable {
            return frame.destination == Address(50) && ++asked > 1 ? bytes("10 02 32 00 34 16") : Bytes();
        };
        QVERIFY(rig.runUntil([&] { return other.holdsToken(); }));
        const std::vector<LiveStation> expected{{Address(0), StationType::Slave},
                                                {Address(3), StationType::MasterInRing},
                                                {Address(50), StationType::Slave},
                                                {Address(126), StationType::Slave}};
        QVERIFY(rig.finish(readLiveList(master)) == expected);
        QCOMPARE(rig.violations(), "");
    }

    void theRefereeSeesWhatIsWrong() {
        const auto verdict = [](BitTime pause, const char* first, const char* second) {
            Rig rig;
            rig.addScripted().sendAt(0_bits, bytes(first));
            rig.addScripted().sendAt(wireTime(bytes(first).size()) + pause, bytes(second));
            rig.bus.runFor(2000_bits);
            return rig.violations().section(": ", -1);
        };
        const char* request = "10 08 02 49 53 16";
        QCOMPARE(verdict(11_bits, request, "E5"), "");
        QCOMPARE(verdict(10_bits, request, "E5"), "before min TSDR");
        QCOMPARE(verdict(290_bits, request, "E5"), "after the slot time");
        QCOMPARE(verdict(BitTime{-20}, request, "E5"), "collision");
        QCOMPARE(verdict(299_bits, request, request), "within the slot time");
        QCOMPARE(verdict(32_bits, "DC 02 01", request), "before the sync time");
    }
};

BW_TEST(MessageCycleTest)

} // namespace bw::test::message_cycle_test

#include "message_cycle_test.moc"
