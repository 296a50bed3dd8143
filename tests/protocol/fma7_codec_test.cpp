// The bytes are worked out from FMA7's syntax (4.9) and data types (4.8). An ID-Info octet is: constructed (1 bit), tag
// (3), and the number of octets or members (4). A tag of 7 or a length of 15 stands for an octet that follows.

#include "protocol/fma7/characteristics.h"
#include "protocol/fma7/crl_codec.h"
#include "protocol/fma7/variables.h"
#include "tests/support/testing.h"

#include <random>

namespace bw::test::fma7_codec_test {
namespace {

using namespace fma7;

std::vector<std::pair<const char*, Pdu>> samples() {
    using enum Service;
    return {
        {"92 00 02 01 02", Request{ReadCrl, 258}},
        {"92 00 10", Request{InitiateLoad}},
        {"92 00 23 00 02 0C", Request{Load, 0, {0x00, 0x02, 0x0C}}},
        {"92 00 2F 0F 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00", Request{Load, 0, Bytes(15)}},
        {"92 00 30", Request{TerminateLoad}},
        {"92 00 C2 01 06 12 01 2C", Request{SetValue, 6, {0x01, 0x2C}}},
        {"92 00 51 11", Request{ReadValue, 17}},
        {"92 00 61 80", Request{LsapStatus, lli::kNil}},
        {"92 00 71 07 04", Request{Ident, 4}},

        {"A2 00 02 00 00", Response{ReadCrl, Answer{{0x00, 0x00}}}},
        {"A2 00 10", Response{InitiateLoad}},
        {"A2 00 20", Response{Load}},
        {"A2 00 30", Response{TerminateLoad}},
        {"A2 00 40", Response{SetValue}},
        {"A2 00 52 01 2C", Response{ReadValue, Answer{{0x01, 0x2C}}}},
        {"A2 00 66 7F FF 10 31 33 35", Response{LsapStatus, Answer{{0x7F, 0xFF, 0x10, 0x31, 0x33, 0x35}}}},
        {"A2 00 F4 07 02 41 42 11 43 20 31 31", Response{Ident, Answer{{}, {"AB", "C", "", "1"}}}},
        {"A2 00 F5 07 00 10 20 30 42 E0 01", Response{Ident, Answer{{0xE0, 0x01}}}},

        {"B2 00 81 91 61 02", Response{ReadCrl, refuse(Fault::NoEntry)}},
        {"B2 00 C3 91 51 03 21 FE 32 6E 6F",
         Response{SetValue, std::unexpected(Error{Fault::AccessDenied, "no", {}, -2})}},
        {"B2 00 B1 81 91 31 01", Response{TerminateLoad, refuse(Fault::StateConflict)}},
        {"B2 00 B2 81 91 61 03 12 00 05", Response{TerminateLoad, refuse(Fault::InvalidCrl, {}, 5)}},
        {"B2 00 F1 07 91 31 04", Response{Ident, refuse(Fault::IllegalParameter)}},

        // Table 1: Read-CRL is bit 2 for a requester, and Ident is bit 14 for a responder. Bit 0 is the highest.
        {"C2 00 83 01 F1 11 32 26 20 02 00 00 00 00", InitiateRequest{{241, 50, bitOf(ReadCrl), bitOf(Ident)}}},
        {"C2 00 10", InitiateResponse{}},
        {"C2 00 A4 01 02 11 40 21 50 36 00 7E 00 00 00 00",
         InitiateError{InitiateError::ServiceUnsupported, {64, 80, 0, lli::kManagementServices}}},
    };
}

lli::Entry sampleEntry() {
    return {.cref = 258,
            .type = lli::Type::MsacSi,
            .user = lli::User::Fma7,
            .attribute = lli::Attribute::Open,
            .localSap = lli::kNil,
            .remoteAddress = lli::kAll,
            .remoteSap = 9,
            .scc = 1,
            .rcc = 2,
            .sac = 1,
            .rac = 0,
            .controlIntervalMs = 3000,
            .multiplier = 4,
            .pduSendHigh = 5,
            .pduSend = 241,
            .pduReceiveHigh = 6,
            .pduReceive = 100,
            .client = bitOf(Service::Load),
            .server = bitOf(Service::SetValue),
            .symbol = "ab",
            .vfd = 7};
}

// In the order of figure 11, with a symbol of four octets.
constexpr const char* kStatic = "01 02 80 FF 09 05 01 02 01 02 01 00 00 00 01 2C 04 05 F1 06 64 "
                                "40 10 00 00 00 00 61 62 20 20 00 00 00 07";

} // namespace

class Fma7CodecTest : public QObject {
    Q_OBJECT

private slots:
    void everyPduHasItsBytes() {
        for (const auto& [text, pdu] : samples()) {
            QCOMPARE(hex(encode(pdu)), text);
            QVERIFY2(decodePdu(bytes(text)) == pdu, text);
        }
    }

    void aPduThatIsCutOrGoesOnIsNone() {
        for (const auto& [text, pdu] : samples()) {
            Bytes whole = bytes(text);
            for (std::size_t length = 0; length < whole.size(); ++length) {
                QVERIFY2(!decodePdu(ByteView(whole).first(length)), text);
            }
            whole.push_back(0);
            QVERIFY2(!decodePdu(whole), text);
        }
        for (const char* text :
             {"92 00 01 02", "92 00 11 00", "A2 00 21 00", "B2 00 81 90", "D2 00 10", "92 00 71 08 00", "C2 00 30"}) {
            QVERIFY2(!decodePdu(bytes(text)), text);
        }
    }

    void theHeaderIsFigure9() {
        const Header header{3, {.pollSap = 58, .setupTimeMs = 3000, .symbolLength = 4, .vfdPointers = true}};
        QCOMPARE(hex(pack(header)), "00 00 00 03 3A 00 00 01 2C 04 FF");
        QCOMPARE(unpackHeader(bytes("00 00 00 03 3A 00 00 01 2C 04 FF")), header);
        QCOMPARE(unpackHeader(bytes("00 00 00 00 FF 00 00 00 00 00 00"))->crl.pollSap, std::nullopt);
        QVERIFY(!unpackHeader(bytes("00 00 FF FF FF 00 00 00 00 00 00")));
        QVERIFY(!unpackHeader(bytes("00 02 00 03 3A 00 00 01 2C 04 FF")));
    }

    void anEntryIsFigures11And12() {
        FullEntry full{sampleEntry()};
        QCOMPARE(hex(pack(full, 4)), kStatic);
        QCOMPARE(unpackEntry(bytes(kStatic), 4), full);

        // Figure 13: OPEN, then one octet for each of SCC, RCC, SAC and RAC, and one for IDLE.
        full.dynamic = Dynamic{{18, 3, 0, 0, 0, 0}, 5, 47, {1, 0, 0, 0}, true};
        const std::string withDynamic = std::string(kStatic) + " 12 03 00 00 00 00 05 2F 01 00 00 00 FF";
        QCOMPARE(hex(pack(full, 4)), withDynamic.c_str());
        QCOMPARE(unpackEntry(bytes(withDynamic), 4), full);
        QCOMPARE(full.dynamic->phase(), Dynamic::Phase::Open);
        QVERIFY(!unpackStatic(bytes(withDynamic), 4));
    }

    void userExtensionsFollowTheStaticPart() {
        lli::Entry entry = sampleEntry();
        entry.password = 0x11;
        entry.accessGroups = 0x81;
        entry.profile = 0x0302;
        entry.extensions = bytes("41 07 44 04 01 02 03 04");
        const std::string packed = std::string(kStatic) + " 82 11 81 06 03 02 41 07 44 04 01 02 03 04";
        QCOMPARE(hex(pack(FullEntry{entry}, 4)), packed.c_str());
        QCOMPARE(unpackStatic(bytes(packed), 4), entry);
        QCOMPARE(unpackEntry(bytes(packed + " 00 00 00 00 00 00 FF FF 00 00 00 00 00"), 4)->entry, entry);
        QVERIFY(!unpackStatic(bytes(std::string(kStatic) + " 82 11"), 4));
    }

    void theCharacteristicsAreFigure21() {
        const Bytes packed =
            bytes("C0 08 20  00 00 10 00 00 08  40 02 00 00 00 00  3E 20 01 00 00 40 00 00 10 00 00 08 F1 "
                  "FF FE 00 64 01 20 02 03 02 04 05 06  80 04 00 00  90 00 00  E0  20 00  0C 10 07 08");
        const Characteristics expected{.functions = 1 | 1 << 1 | 1 << 12 | 1 << 18,
                                       .fmsClient = 1 << 19,
                                       .fmsServer = 1 << 20,
                                       .fma7Requester = 1 << 1,
                                       .fma7Responder = 1 << 6,
                                       .highestSap = 62,
                                       .saps = 32,
                                       .highestCref = 256,
                                       .crlEntries = 64,
                                       .bufferOctets = 4096,
                                       .parallelServices = 8,
                                       .pduLength = 241,
                                       .highestIndex = 65534,
                                       .objects = 100,
                                       .vfds = 1,
                                       .lasEntries = 32,
                                       .minTsdr = 2,
                                       .profile = 0x0302,
                                       .trdy = 4,
                                       .tsdi = 5,
                                       .maxTsdr = 6,
                                       .dataTypes = 1 | 1 << 13,
                                       .accessRights = 1 | 1 << 3,
                                       .variableTypes = 7,
                                       .specialFunctions = 1 << 2,
                                       .objectNameLength = 12,
                                       .symbolLength = 16,
                                       .tset = 7,
                                       .tout = 8};
        QCOMPARE(unpackCharacteristics(packed), expected);
        QCOMPARE(hex(pack(expected)), hex(packed));
        QVERIFY(!unpackCharacteristics(ByteView(packed).first(53)));
    }

    void theGapListWrapsAtTheHighestAddress() {
        const std::vector<GapEntry> expected{{125, fdl::StationType::Slave}, {126}, {0, fdl::StationType::MasterReady}};
        QCOMPARE(decodeGapl(bytes("05 7D 7E 00 04 02")), expected);
        QVERIFY(!decodeGapl(bytes("05 7D 7E 00 04")));
        QCOMPARE(decodeLas(bytes("02 01 07")), (std::vector{1, 7}));
    }

    void whatIsDecodedFromDamagedBytesSurvivesEncoding() {
        std::mt19937 random(7);
        const auto all = samples();
        int decoded = 0;
        for (int round = 0; round < 20'000; ++round) {
            Bytes damaged = bytes(round % 2 == 0 ? all[random() % all.size()].first : kStatic);
            damaged[random() % damaged.size()] = static_cast<std::uint8_t>(random());
            damaged.resize(damaged.size() + (random() % 4 == 0 ? random() % 16 : 0),
                           static_cast<std::uint8_t>(random()));
            if (const auto pdu = decodePdu(damaged)) {
                ++decoded;
                QVERIFY2(decodePdu(encode(*pdu)) == pdu, qPrintable(hex(damaged)));
            }
            if (const auto full = unpackEntry(damaged, 4)) {
                ++decoded;
                QVERIFY2(unpackEntry(pack(*full, 4), 4) == full, qPrintable(hex(damaged)));
            }
        }
        QVERIFY(decoded > 5000);
    }
};

BW_TEST(Fma7CodecTest)

} // namespace bw::test::fma7_codec_test

#include "fma7_codec_test.moc"
