#include "protocol/fdl/framer.h"
#include "protocol/fdl/management.h"
#include "protocol/fdl/parameters.h"
#include "tests/support/testing.h"

#include <random>

namespace bw::test::frame_test {
namespace {

using namespace fdl;

/// The frames in a stream, and "?" before each run of garbage.
QString framed(ByteView stream, std::size_t pieceSize) {
    Framer framer(1000_bits);
    QStringList found;
    const auto drain = [&] {
        while (const auto piece = framer.next()) {
            const bool continues = !piece->frame && !found.isEmpty() && found.back().startsWith('?');
            found << (continues ? found.takeLast() + ' ' : QString(piece->frame ? "" : "?")) + hex(piece->raw);
        }
    };
    for (std::size_t at = 0; at < stream.size(); at += pieceSize) {
        const auto piece = stream.subspan(at, std::min(pieceSize, stream.size() - at));
        framer.push(piece, wireTime(at + piece.size()));
        drain();
    }
    framer.giveUp();
    drain();
    return found.join('|');
}

} // namespace

class FrameTest : public QObject {
    Q_OBJECT

private slots:
    void everyKindDecodesAndEncodesBack_data() {
        QTest::addColumn<QByteArray>("telegram");
        QTest::addColumn<int>("destination");
        QTest::addColumn<int>("source");
        QTest::addColumn<int>("sap");
        QTest::addColumn<QString>("data");
        QTest::newRow("SD1") << QByteArray("10 08 02 49 53 16") << 8 << 2 << -1 << "";
        QTest::newRow("SD2") << QByteArray("68 06 06 68 88 82 7D 3E 3E 21 24 16") << 8 << 2 << 62 << "21";
        QTest::newRow("SD2 with eight bytes")
            << QByteArray("68 0B 0B 68 81 88 08 3E 3C 02 05 00 FF 80 E0 F1 16") << 1 << 8 << 62 << "02 05 00 FF 80 E0";
        QTest::newRow("SD3") << QByteArray("A2 81 88 08 3E 3C 02 05 00 FF 80 E0 F1 16") << 1 << 8 << 62
                             << "02 05 00 FF 80 E0";
        QTest::newRow("segment before SAP") << QByteArray("68 06 06 68 88 02 5D C1 05 AA 57 16") << 8 << 2 << 5 << "AA";
        QTest::newRow("token") << QByteArray("DC 05 02") << 5 << 2 << -1 << "";
        QTest::newRow("short acknowledgement") << QByteArray("E5") << 0 << 0 << -1 << "";
    }

    void everyKindDecodesAndEncodesBack() {
        QFETCH(QByteArray, telegram);
        const Bytes raw = bytes(telegram.data());
        const auto [frame, length] = std::get<Decoded>(decode(raw));
        QCOMPARE(length, raw.size());
        QTEST(int{frame.destination.value()}, "destination");
        QTEST(int{frame.source.value()}, "source");
        QTEST(frame.destinationSap ? int{frame.destinationSap->value()} : -1, "sap");
        QTEST(hex(frame.data), "data");
        QCOMPARE(hex(encode(frame)), telegram);
        for (std::size_t size = 0; size < raw.size(); ++size) {
            QVERIFY(std::holds_alternative<Incomplete>(decode(ByteView(raw).first(size))));
        }
    }

    void aDefectIsNamed() {
        const auto defectOf = [](const char* telegram) { return std::get<Invalid>(decode(bytes(telegram))).defect; };
        QCOMPARE(defectOf("E7 A7 DA"), Defect::StartDelimiter);
        QCOMPARE(defectOf("10 08 02 49 54 16"), Defect::Checksum);
        QCOMPARE(defectOf("10 08 02 49 53 17"), Defect::EndDelimiter);
        QCOMPARE(defectOf("68 05 06 68"), Defect::Length);
        QCOMPARE(defectOf("68 FA"), Defect::Length);
        QCOMPARE(defectOf("DC 7F 02"), Defect::Addresses);
        QCOMPARE(defectOf("10 88 02 49 D3 16"), Defect::Addresses); // announces a SAP, and has none
    }

    void theFramerFindsItsWayBack_data() {
        QTest::addColumn<QByteArray>("stream");
        QTest::addColumn<QString>("expected");
        QTest::newRow("several at once") << QByteArray("DC 02 01 10 08 02 49 53 16 E5")
                                         << "DC 02 01|10 08 02 49 53 16|E5";
        QTest::newRow("stray 00 and FF") << QByteArray("00 FF 00 E5") << "?00 FF 00|E5";
        QTest::newRow("started mid-frame")
            << QByteArray("3C E5 3E F1 16 10 02 08 00 0A 16") << "?3C E5 3E F1 16|10 02 08 00 0A 16";
        QTest::newRow("a false start") << QByteArray("10 10 02 08 00 0A 16") << "?10|10 02 08 00 0A 16";
        QTest::newRow("a frame inside one that breaks off")
            << QByteArray("68 20 20 68 10 02 08 00 0A 16") << "?68 20 20 68|10 02 08 00 0A 16";
    }

    void theFramerFindsItsWayBack() {
        QFETCH(QByteArray, stream);
        for (const std::size_t pieceSize : {1, 2, 5, 32}) {
            QTEST(framed(bytes(stream.data()), pieceSize), "expected");
        }
    }

    void noByteIsLostOrInvented() {
        std::mt19937 random(7);
        const Bytes likely = bytes("10 68 A2 DC E5 16 00 FF 05 02");
        for (int round = 0; round < 500; ++round) {
            Bytes stream(random() % 60);
            std::ranges::generate(
                stream, [&] { return random() % 4 == 0 ? random() & 0xFF : likely[random() % likely.size()]; });
            QCOMPARE(framed(stream, 1 + random() % 9).remove('?').replace('|', ' '), hex(stream));
        }
    }

    void identAndLsapStatusHaveTheirLayout() {
        QCOMPARE(hex(encode(Identity{"AB", "C", "", "1"})), "02 01 00 01 41 42 43 31");
        QVERIFY(decodeIdentity(bytes("02 01 00 01 41 42 43 31")) == (Identity{"AB", "C", "", "1"}));
        QVERIFY(!decodeIdentity(bytes("09 00 00 00 41")));
        const LsapStatus srdResponder{Address(2), {Role::Off, Role::Off, Role::Responder, Role::Off}};
        QCOMPARE(hex(encode(srdResponder)), "02 FF 30 31 13 35");
        QVERIFY(decodeLsapStatus(bytes("02 FF 30 31 13 35")) == srdResponder);
    }

    void timesAgreeWithOtherTools() {
        const auto defaults = Parameters::defaults;
        QCOMPARE(defaults(BaudRate::M1_5).idleAfterReply().bits, 37);
        QCOMPARE(defaults(BaudRate::M1_5).idleAfterBroadcast().bits, 150);
        QCOMPARE(defaults(BaudRate::M3).idleAfterReply().bits, 46);
        QCOMPARE(defaults(BaudRate::M6).idleAfterReply().bits, 57);
        QCOMPARE(defaults(BaudRate::M12).idleAfterReply().bits, 76);
        QCOMPARE(defaults(BaudRate::M1_5).tokenLossTime(Address(2)).bits, 3000);
        QCOMPARE(toBitTime(std::chrono::milliseconds(5), BaudRate::K187_5).bits, 938);
        QCOMPARE(qRound(toMilliseconds(11894_bits, BaudRate::M1_5) * 1e4), 79293);
        for (const BaudRate rate : kBaudRates) {
            QVERIFY(defaults(rate).slotTime >= defaults(rate).shortestSlotTime());
        }
    }

    void ratesAndBytesAreReadAsPeopleWriteThem() {
        for (const char* text : {"1500000", "1.5M", "1,5 Mbit/s", "1500k"}) {
            QCOMPARE(parseBaudRate(text), BaudRate::M1_5);
        }
        for (const char* text : {"", "115200", "1.5", "1.5Mx", "-9600"}) {
            QVERIFY(!parseBaudRate(text));
        }
        for (const char* text : {"0A 35", "0a35", "0x0A, 0x35", " A 35 "}) {
            QCOMPARE(hex(bytes(text)), "0A 35");
        }
        for (const char* text : {"A35", "0G", "-1", "0x"}) {
            QVERIFY(!parseHex(text));
        }
    }
};

BW_TEST(FrameTest)

} // namespace bw::test::frame_test

#include "frame_test.moc"
