#include "core/model/fms_fields.h"
#include "core/model/project.h"
#include "protocol/fms/directory.h"
#include "protocol/lli/pdu.h"
#include "tests/support/testing.h"

#include <random>

namespace bw::test::fms_codec_test {
namespace {

using namespace fms;

QString hexOf(const Element& element) {
    Bytes out;
    appendElement(out, element);
    return hex(out);
}

Directory sampleDirectory() {
    return Directory(
        {{{.index = 15, .name = "In the way"}, {}},
         {{.index = 100,
           .name = "Speeds",
           .kind = Kind::Array,
           .count = 3,
           .protection = {MayRead, MayWrite, AllRights, 0x05, 7}},
          bytes("00 01 00 02 00 03")},
         {{.index = 101, .kind = Kind::Record, .fields = {{DataType::Float, 4}, {DataType::VisibleString, 3}}}, {}},
         {{.index = 102, .name = "Alarm", .kind = Kind::Event, .element = {DataType::UInt8, 1}}, {}}});
}

} // namespace

class FmsCodecTest : public QObject {
    Q_OBJECT

private slots:
    void aSequenceCountsMembersAndNotOctets() {
        const Element inner = Element::sequence(2, {Element::number(0, 1, 2), Element::number(1, 2, 2)});
        QVERIFY(hexOf(Element::sequence(1, {inner, inner, inner, inner})).startsWith("94 A2 02 00 01 12 00 02 A2"));
    }

    void longTagsAndLengthsTakeAnOctetOfTheirOwn() {
        QCOMPARE(hexOf(Element::octets(6, Bytes(14))).left(5), "6E 00");
        QCOMPARE(hexOf(Element::octets(7, Bytes(15))).left(8), "7F 07 0F");
    }

    // The tags and types are the standard's; the ID-Infos were worked out from them.
    void initiateHasTheStandardsMembers() {
        const InitiateRequest request{{0x0102, 0x0304, true, 7, 0x81},
                                      {0, 241, 16, 128, LongGetOd | Reading | Writing, Writing}};
        QCOMPARE(hexOf(encode(request)),
                 "89 02 01 02 12 03 04 21 FF 32 07 81 41 00 51 F1 61 10 71 07 80 76 08 80 30 00 00 10 00");
        QVERIFY(decodeInitiateRequest(encode(request))->context == request.context);
        QVERIFY(decodeInitiateRequest(encode(request))->credentials == request.credentials);
        QCOMPARE(hexOf(encode(request.credentials)), "94 02 01 02 12 03 04 21 FF 32 07 81");
    }

    void featuresAreAsVendorsPrintThem_data() {
        QTest::addColumn<QString>("client");
        QTest::addColumn<QString>("server");
        QTest::addColumn<QString>("printed");
        const QString five = "get-od-long, read, write, phys-read, phys-write";
        QTest::newRow("SEW's master") << five << "none" << "80 33 00 00 00 00";
        QTest::newRow("ET 200U, server") << "none" << five << "00 00 00 80 33 00";
        QTest::newRow("ET 200U, events") << "event-notification" << "write" << "00 00 10 00 10 00";
        QTest::newRow("ET 200U, all") << "event-notification" << five + ", acknowledge-event, alter-event-monitoring"
                                      << "00 00 10 80 33 06";
        QTest::newRow("ET 200U, CR 2") << "none" << "read" << "00 00 00 00 20 00";
        QTest::newRow("ET 200U, CR 3") << "none" << "write" << "00 00 00 00 10 00";
        QTest::newRow("ET 200U, CR 4") << "event-notification" << "read" << "00 00 10 00 20 00";
    }
    void featuresAreAsVendorsPrintThem() {
        QFETCH(QString, client);
        QFETCH(QString, server);
        const lli::Entry entry = core::entryFrom({{"client", client}, {"server", server}}, {}, {});
        QTEST(hex(encodeFeatures(entry.client, entry.server)), "printed");
        QCOMPARE(core::servicesText(entry.server), server);
    }

    void aPduHasThreeFixedOctets() {
        QCOMPARE(hex(encode(Pdu{PduClass::Request, 0x2A, Element::octets(fms::tag::Identify)})), "92 2A 10");
        QCOMPARE(hex(encode(Pdu{PduClass::Error, 1, encode(fms::tag::Read, ServiceError{6, 7, -2, "x"})})),
                 "B2 01 A3 81 61 07 12 FF FE 21 78");
    }

    // The manual's limit for FDL defined, and what FMS devices quote too.
    void theLongestPduCarries233Octets() {
        QCOMPARE(encode(Pdu{.service = encode(fms::tag::Write, Access{{100}, {}, Bytes(233)})}).size(), 241);
    }

    void aRecordIsDescribedInTheStandardsOrder() {
        const Object record{
            .index = 0x0102, .name = "R", .kind = Kind::Record, .protection = {AllRights, 0, 0, 0x80, 9}};
        QCOMPARE(hex(describe(record, 15, true)), "01 02 09 00 0F 09 80 00 03 52 00 FF FF FF FF");
    }

    void descriptionsComeBackInBothFormsAndInAnyRoom() {
        const Directory directory = sampleDirectory();
        for (const bool longForm : {false, true}) {
            for (const std::size_t room : {56, 241}) {
                Descriptions found;
                for (OdRequest request{0, longForm, true}; request.following;) {
                    const OdResponse response = directory.describe(request, room).value();
                    QVERIFY(encode(Pdu{.service = encode(response)}).size() <= room);
                    for (const Bytes& description : response.descriptions) {
                        request.index = found.add(description, longForm).value() + 1;
                    }
                    request.following = response.moreFollows;
                }
                QCOMPARE(found.objects().size(), 4);
                for (const Object& object : found.objects()) {
                    Object expected = directory.find(object.index)->object;
                    expected.protection.password = 0;
                    expected.protection = longForm ? expected.protection : Protection();
                    expected.name = longForm ? expected.name : "";
                    QVERIFY(object == expected);
                }
            }
        }
        QVERIFY(directory.describe({99}, 241).error() == ServiceError::nonExistent());
        QVERIFY(directory.describe({100, true}, 12).error() == ServiceError::pduSize());
    }

    void rightsComeFromAllGroupAndPassword() {
        Directory directory = sampleDirectory();
        const auto mayWrite = [&](Credentials client) {
            return directory.write({100, 2}, bytes("00 09"), &client).has_value();
        };
        QVERIFY(!mayWrite({}));
        QVERIFY(!mayWrite({.password = 8, .groups = 0x02}));
        QVERIFY(mayWrite({.groups = 0x04}));
        QVERIFY(mayWrite({.password = 7}));
        const Credentials anybody;
        QCOMPARE(hex(directory.read({100}, &anybody).value()), "00 01 00 09 00 03");
    }

    void whatDecodesEncodesToAPduThatDecodesTheSame() {
        std::mt19937 random(4);
        const Bytes sample = encode(Pdu{PduClass::Initiate, 0, encode(InitiateRequest{})});
        int decoded = 0;
        for (int round = 0; round < 5000; ++round) {
            Bytes damaged = sample;
            damaged[random() % damaged.size()] = static_cast<std::uint8_t>(random());
            damaged.resize(round % 2 == 0 ? damaged.size() : random() % damaged.size());
            static_cast<void>(Descriptions().add(damaged, true));
            static_cast<void>(lli::decodeAbort(damaged));
            if (auto pdu = decodePdu(damaged)) {
                ++decoded;
                pdu->invokeId = pdu->kind > PduClass::Error ? 0 : pdu->invokeId; // those have none
                QVERIFY(decodePdu(encode(*pdu)) == pdu);
                static_cast<void>(decodeAccess(pdu->service));
                static_cast<void>(decodeOdResponse(pdu->service));
            }
        }
        QVERIFY(decoded > 100);
    }
};

BW_TEST(FmsCodecTest)

} // namespace bw::test::fms_codec_test

#include "fms_codec_test.moc"
