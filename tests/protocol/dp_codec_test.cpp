#include "protocol/dp/client.h"
#include "protocol/dp/identifiers.h"
#include "tests/support/rig.h"

namespace bw::test::dp_codec_test {
namespace {

using namespace dp;
using namespace std::chrono_literals;

/// What a service makes of a reply from station 8 with this FC byte and data.
template <class Call>
QString statusAfter(fdl::Status status, const char* data, Call call) {
    Rig rig;
    rig.parameters.highestStation = Address(2);
    const Client client(rig.addMaster(2));
    rig.addScripted().answer = [&](const fdl::Frame& request) {
        const Bytes unit = bytes(data);
        fdl::Frame reply{.destination = request.source,
                         .source = Address(8),
                         .control = fdl::Control::reply(status, {}),
                         .data = unit};
        if (!unit.empty()) {
            reply.destinationSap = request.sourceSap;
            reply.sourceSap = request.destinationSap;
        }
        return request.destination == Address(8) && status != fdl::Status::NA ? encode(reply) : Bytes();
    };
    const auto outcome = rig.finish(call(client));
    return outcome ? "OK"
                   : QStringList{"DS", "NA", "RS", "RR", "UE", "NR", "RE", "IV"}.at(
                         static_cast<int>(outcome.error().status));
}

} // namespace

class DpCodecTest : public QObject {
    Q_OBJECT

private slots:
    void identifiersGiveLengths_data() {
        QTest::addColumn<QByteArray>("cfg");
        QTest::addColumn<QString>("expected");
        QTest::newRow("empty slot") << QByteArray("00 10 20") << "3: 1 in, 1 out";
        QTest::newRow("words both ways") << QByteArray("F1") << "1: 4 in, 4 out";
        QTest::newRow("SYCON.net") << QByteArray("00 42 01 12 DF 82 01 22 7F 42 43 31 54 82 43 42 54")
                                   << "5: 10 in, 10 out";
        QTest::newRow("output before input") << QByteArray("C6 84 86 08 05 08 05 05 05") << "1: 7 in, 5 out";
        QTest::newRow("no vendor check") << QByteArray("4F 03 10") << "2: 5 in, 0 out";
        QTest::newRow("broken off") << QByteArray("42 84 08") << "broken";
    }

    void identifiersGiveLengths() {
        QFETCH(QByteArray, cfg);
        const auto [count, in, out, complete] = decodeConfiguration(bytes(cfg.data()));
        QTEST(complete ? core::compose("%1: %2 in, %3 out", count, in, out) : "broken", "expected");
    }

    void aWatchdogIsNeverShorterThanAsked() {
        for (const auto& [time, product] :
             {std::pair(200ms, 20), {2560ms, 256}, {10'000ms, 1000}, {15ms, 2}, {1950ms, 195}, {2570ms, 258}}) {
            QCOMPARE(WatchdogFactors::atLeast(time)->product(), product);
        }
        QCOMPARE(WatchdogFactors::atLeast(15ms, 1ms)->product(), 15);
        QVERIFY(!WatchdogFactors::atLeast(650'251ms));
    }

    void setPrmMatchesARealMasters() {
        const SetPrm prm{.sync = true,
                         .freeze = true,
                         .watchdogOn = true,
                         .watchdog = {13, 15},
                         .minTsdr = 11,
                         .ident = 0x80E0,
                         .userData = {0xC0}};
        QCOMPARE(hex(encode(prm)), "B8 0D 0F 0B 80 E0 00 C0");
        QVERIFY(decodeSetPrm(bytes("B8 0D 0F 0B 80 E0 00 C0")) == prm);
        QCOMPARE(prm.watchdogTime(true), 1950ms);
    }

    void diagnosisFlagsHaveTheirNames() {
        const auto diagnosis = *decodeDiagnosis(bytes("06 05 80 FF 0F 84"));
        QVERIFY(diagnosis.flagNames() ==
                (std::vector<std::string_view>{"Station_Not_Ready", "Cfg_Fault", "Prm_Req", "Ext_Diag_Overflow"}));
        QCOMPARE(diagnosis.ident, 0x0F84);
        QVERIFY(!diagnosis.owner);
        QCOMPARE(hex(encode(diagnosis)), "06 05 80 FF 0F 84");
        QVERIFY(!decodeDiagnosis(bytes("02 05 00 FF 80")));
    }

    void blocksAreSplitByTheirHeaders() {
        const auto blocks = decodeBlocks(bytes("43 05 80 82 41 A6 05 82 00 00 38 C1 09 01"));
        QCOMPARE(blocks.size(), 5U);
        QVERIFY(std::get<IdentifierBlock>(blocks[0]).identifiers == (std::vector{0, 2, 15}));
        const auto channel = std::get<ChannelBlock>(blocks[1]);
        QCOMPARE((std::array{channel.identifier, channel.channel, channel.type, channel.error}),
                 (std::array{2, 1, 5, 6}));
        using enum StatusBlock::ModuleState;
        QVERIFY(StatusBlock::from(std::get<DeviceBlock>(blocks[2]))->moduleStates() ==
                (std::vector{Good, Wrong, Missing, Good}));
        QCOMPARE(std::get<RevisionBlock>(blocks[3]).revision, 1);
        QCOMPARE(hex(std::get<BrokenBlock>(blocks[4]).data), "09 01");
    }

    void statusIsMappedAsInTheStandard_data() {
        QTest::addColumn<int>("status");
        QTest::addColumn<QByteArray>("data");
        QTest::addColumn<QString>("diagCfgPrmExchange");
        const auto row = [](const char* name, fdl::Status status, const char* data) -> QTestData& {
            return QTest::newRow(name) << static_cast<int>(status) << QByteArray(data);
        };
        row("DL", fdl::Status::DL, "00 04 00 02 12 34") << "OK OK RE OK";
        row("DL, short", fdl::Status::DL, "00 04") << "RE OK RE OK";
        row("DH", fdl::Status::DH, "00 04 00 02 12 34") << "RE RE RE OK";
        row("NR", fdl::Status::NR, "") << "NR NR OK OK";
        row("RS", fdl::Status::RS, "") << "RS RS RS RS";
        row("RR", fdl::Status::RR, "") << "RR RR RR RR";
        row("UE", fdl::Status::UE, "") << "UE UE UE UE";
        row("RDL", fdl::Status::RDL, "01") << "RE RE RE RR";
        row("silence", fdl::Status::NA, "") << "NA NA NA NA";
    }

    void statusIsMappedAsInTheStandard() {
        QFETCH(int, status);
        QFETCH(QByteArray, data);
        const auto after = [&](auto call) { return statusAfter(static_cast<fdl::Status>(status), data.data(), call); };
        constexpr Address kSlave(8);
        const QStringList outcomes{after([&](Client client) { return client.slaveDiag(kSlave); }),
                                   after([&](Client client) { return client.read(kSlave, Service::GetCfg); }),
                                   after([&](Client client) { return client.setPrm(kSlave, {}); }),
                                   after([&](Client client) { return client.dataExchange(kSlave, {1}); })};
        QTEST(outcomes.join(' '), "diagCfgPrmExchange");
    }
};

BW_TEST(DpCodecTest)

} // namespace bw::test::dp_codec_test

#include "dp_codec_test.moc"
