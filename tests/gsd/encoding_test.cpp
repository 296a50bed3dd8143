#include "gsd/encoding.h"
#include "tests/support/testing.h"

#include <random>

namespace bw::test::encoding_test {
namespace {

using gsd::Encoding;

std::string raw(const char* hex) {
    const Bytes values = bytes(hex);
    return {values.begin(), values.end()};
}

} // namespace

class EncodingTest : public QObject {
    Q_OBJECT

private slots:
    void eachEncodingIsRecognisedAndWrittenBack() {
        const std::vector<std::tuple<const char*, const char*, Encoding>> cases{
            {"61 C3 A9", "aé", Encoding::Utf8},
            {"EF BB BF 61 C3 A9", "aé", Encoding::Utf8Bom},
            {"FF FE 61 00 E9 00 3D D8 00 DE", "aé😀", Encoding::Utf16Le},
            {"FE FF 00 61 00 E9", "aé", Encoding::Utf16Be},
            {"47 72 F6 DF 65 20 80 20 B0 B0 B0 B0", "Größe € °°°°", Encoding::Windows1252},
            {"C2 FB F5 EE E4 20 B9 31", "Выход №1", Encoding::Windows1251}};
        for (const auto& [hex, text, encoding] : cases) {
            const auto decoded = gsd::decodeText(raw(hex));
            QCOMPARE(core::toText(decoded.text), text);
            QCOMPARE(decoded.encoding, encoding);
            QVERIFY(gsd::encodeText(text, encoding) == raw(hex));
        }
    }

    void utf16NeedsNoMark() {
        QVERIFY(gsd::decodeText(raw("23 00 50 00")).text == "#P");
        QVERIFY(gsd::decodeText(raw("00 23 00 50")).text == "#P");
    }

    void aCharacterThatTheCodePageLacksIsRefused() { QVERIFY(!gsd::encodeText("Ω", Encoding::Windows1252)); }

    void anyBytesGiveValidText() {
        std::mt19937 random(3);
        for (int round = 0; round < 2000; ++round) {
            std::string input = std::array{"", "\xEF\xBB\xBF", "\xFF\xFE"}.at(round % 3);
            std::generate_n(std::back_inserter(input), random() % 12, [&] { return static_cast<char>(random() | 1); });
            const auto [text, encoding] = gsd::decodeText(input);
            QVERIFY(QByteArray::fromStdString(text).isValidUtf8());
            if (encoding == Encoding::Windows1252 || encoding == Encoding::Windows1251) {
                QVERIFY(gsd::encodeText(text, encoding) == input);
            }
        }
    }
};

BW_TEST(EncodingTest)

} // namespace bw::test::encoding_test

#include "encoding_test.moc"
