#include "protocol/dpv1/pdu.h"
#include "protocol/pa/cyclic.h"
#include "protocol/pa/directory.h"
#include "protocol/profidrive/axes.h"
#include "protocol/profidrive/pkw.h"
#include "protocol/profidrive/states.h"
#include "tests/support/testing.h"

namespace bw::test::profiles_test {

class ProfilesTest : public QObject {
    Q_OBJECT

private slots:
    // The vectors of this and the next test are from ABB's manuals.
    void record47ReadsAndWrites() {
        using namespace profidrive;
        const auto dataOf = [](const char* pdu, dpv1::From from) {
            return std::get<dpv1::Record>(*dpv1::decode(bytes(pdu), from)).data;
        };
        const Message read{5, false, 1, {{12, 4, 1}}};
        const Bytes readRequest = dataOf("5F 01 2F 0A 05 01 01 01 10 01 00 0C 00 04", dpv1::From::Master);
        QCOMPARE(encodeRequest(read), readRequest);
        QVERIFY(decodeRequest(readRequest) == read);
        const Message value{5, false, 1, {}, {{Format::Word, {0x05, 0x64}}}};
        const Bytes readReply = dataOf("5E 01 2F 08 05 01 01 01 42 01 05 64", dpv1::From::Slave);
        QCOMPARE(encodeReply(value, 1), readReply);
        QVERIFY(decodeReply(readReply) == value);

        const Message write{7, true, 1, {{12, 2, 1}}, {{Format::Word, {0x02, 0x58}}}};
        const Bytes writeRequest = dataOf("5F 01 2F 0E 07 02 01 01 10 01 00 0C 00 02 42 01 02 58", dpv1::From::Master);
        QCOMPARE(encodeRequest(write), writeRequest);
        QVERIFY(decodeRequest(writeRequest) == write);
        const Bytes writeReply = dataOf("5E 01 2F 04 07 02 01 01", dpv1::From::Slave);
        QCOMPARE(encodeReply({7, true, 1}, 1), writeReply);
        QVERIFY((decodeReply(writeReply) == Message{7, true, 1}));
    }

    void pkwReadsWritesAndFails() {
        using namespace profidrive;
        const Value hundred{Format::Word, {0, 100}};
        const Pkw read = *Pkw::requestFor({918});
        QCOMPARE(hex(encode(read)), "13 96 00 00 00 00 00 00");
        QCOMPARE(hex(encode(read.replyWith({Format::Word, {0, 2}}))), "13 96 00 00 00 00 00 02");
        const Pkw write = *Pkw::requestFor({12, 2, 1}, &hundred);
        QCOMPARE(hex(encode(write)), "70 0C 02 00 00 00 00 64");
        QCOMPARE(hex(encode(write.replyWith(hundred))), "40 0C 02 00 00 00 00 64");
        QVERIFY(decodePkw(bytes("40 0C 02 00 00 00 00 64")).result() == hundred);
        const Pkw wrong = *Pkw::requestFor({84, 11, 1});
        QCOMPARE(hex(encode(wrong)), "60 54 0B 00 00 00 00 00");
        const Pkw refusal = decodePkw(bytes("70 54 0B 00 00 00 00 03"));
        QVERIFY(refusal.answers(wrong) && refusal.result().error() == WrongSubindex);
    }

    void pkwReachesHighNumbersByPages() {
        for (const auto& [number, start] :
             {std::pair(2000, "10 00 00 80"), {6001, "10 01 00 90"}, {8002, "10 02 00 20"}, {10003, "10 03 00 A0"}}) {
            const Bytes request = encode(*profidrive::Pkw::requestFor({static_cast<std::uint16_t>(number)}));
            QCOMPARE(hex(ByteView(request).first(4)), start);
            QCOMPARE(profidrive::decodePkw(request).number, number);
        }
        QVERIFY(!profidrive::Pkw::requestFor({4500}));
    }

    void oddValuesArePaddedAndErrorsMayHaveASecondWord() {
        const auto reply =
            profidrive::decodeReply(bytes("01 81 01 03 41 01 07 00 44 02 00 03 00 09 08 01 44 BB 80 00"));
        QCOMPARE(hex(reply->values.at(0).data), "07");
        QCOMPARE(reply->values.at(1).error(), 3);
        QCOMPARE(floatAt(reply->values.at(2).data, 0), 1500.0F);
        QVERIFY(!profidrive::decodeReply(bytes("01 01 01 01 42 02 05 64")));
    }

    void identifiersGiveThePpoTypesAndTelegrams() {
        int type = 0;
        for (const char* cfg : {"F3 F1", "F3 F5", "F1", "F5", "F3 F9"}) {
            QVERIFY2(fitsPpoType(profidrive::axesIn(bytes(cfg)).at(0), ++type), cfg);
        }
        for (const auto& [cfg, ppo] :
             {std::pair("F3 71", 1), {"F3 F3 F1", 2}, {"00 F1", 3}, {"E1 D1", 3}, {"75", 4}, {"F3 79", 5}}) {
            QVERIFY2(fitsPpoType(profidrive::axesIn(bytes(cfg)).at(0), ppo), cfg);
        }
        QVERIFY((profidrive::axesIn(bytes("C3 C1 C1 FD 00 01")) ==
                 std::vector{profidrive::Axis{false, {0, 4}, {0, 4}, 1}}));
        QVERIFY((profidrive::axesIn(bytes("F3 F1 01 FE F3 F1")).at(1) == profidrive::Axis{true, {20, 4}, {20, 4}}));
    }

    void theStateDiagramIsFollowed() {
        using enum profidrive::State;
        auto state = Inhibited;
        std::uint16_t before = 0;
        for (const auto& [word, wanted] : {std::pair(0x047F, Inhibited),
                                           {0x047E, ReadyToSwitchOn},
                                           {0x0477, Ready},
                                           {0x047F, Operating},
                                           {0x047E, ReadyToSwitchOn},
                                           {0x047F, Ready},
                                           {0x047F, Operating},
                                           {0x047D, Inhibited},
                                           {0x047E, ReadyToSwitchOn},
                                           {0x047B, Inhibited}}) {
            state = nextState(state, word, std::exchange(before, word), false);
            QCOMPARE(state, wanted);
            QCOMPARE(profidrive::stateOf(statusBitsOf(state)), state);
        }
        QCOMPARE(nextState(Operating, 0x047E, 0x047F, true), Operating);
        QCOMPARE(nextState(Fault, 0x04FE, 0x04FE, false), Fault);
        QCOMPARE(nextState(Fault, 0x04FE, 0x047E, false), Inhibited);
        QCOMPARE(profidrive::stateOf(0x0337), Operating);
    }

    // Figure 22 of the PA profile.
    void theDirectoryNamesTheBlocks() {
        const Bytes header = bytes("0000 0001 0001 0006 0001 0003");
        const Bytes entries = bytes("01040001 01050001 01060001 00000019 0133005A 01100023");
        pa::Directory directory;
        directory.note({1, 0}, header);
        QVERIFY((directory.missing() == dpv1::Place{1, 1}));
        directory.note({1, 1}, entries);
        const std::vector<pa::Entry> blocks{
            {{0, 0}, 25, pa::Block::Physical}, {{1, 51}, 90, pa::Block::Transducer}, {{1, 16}, 35}};
        QVERIFY(directory.blocks() == blocks);
        QVERIFY(
            (pa::Directory::recordsFor(blocks) == std::map<dpv1::Place, Bytes>{{{1, 0}, header}, {{1, 1}, entries}}));
        directory.note({1, 16}, bytes("FA 02 01 01 00 00 00 00 00 00 40 02 03 01 00 00 23 00 00 00"));
        const auto position = *directory.find({1, 50});
        QVERIFY(pa::parameterAt(position.block, position.index)->name == "SIMULATE");

        directory.note({1, 1}, bytes("01040001 01050001 0106FFFF 00000019 0133005A 01100023"));
        QVERIFY(directory.blocks().empty());
    }

    void paIdentifiersNameTheirParameters_data() {
        QTest::addColumn<QString>("names");
        for (const auto& [forms, names] : std::initializer_list<std::pair<QString, QString>>{
                 {"94,42 84 08 05,42 84 81 81", "|OUT"},
                 {"91,42 81 83 81", "|OUT_D"},
                 {"A4,82 84 08 05,82 84 82 82", "SP|"},
                 {"A1,82 81 84 82", "SP_D|"},
                 {"96 A4,C6 84 86 08 05 08 05 05 05,C2 84 86 82 A3", "SP|READBACK POS_D"},
                 {"92 A4,C3 84 82 08 05 0A", "SP|CHECK_BACK"},
                 {"99 A4,C7 84 89 08 05 08 05 05 05 0A", "SP|READBACK POS_D CHECK_BACK"},
                 {"B4,C4 84 84 08 05 08 05", "RCAS_IN|RCAS_OUT"},
                 {"97 A4,C5 84 87 08 05 08 05 0A", "RCAS_IN|RCAS_OUT CHECK_BACK"},
                 {"9E A9,CB 89 8E 08 05 08 05 08 05 08 05 05 05 0A,C2 89 8E 82 BF",
                  "SP RCAS_IN|READBACK RCAS_OUT POS_D CHECK_BACK"},
                 {"41 84 85,42 84 85 81", "|TOTAL"},
                 {"C1 80 84 85", "SET_TOT|TOTAL"},
                 {"C1 81 84 85,C2 81 84 85 87", "SET_TOT MODE_TOT|TOTAL"},
                 {"C1 83 86 9F", "SP_D RCAS_IN_D|READBACK_D RCAS_OUT_D CHECK_BACK"},
                 {"C1 80 86 9F,C6 84,20", ""}}) {
            for (const QString& form : forms.split(',')) {
                QTest::newRow(qPrintable(form)) << names;
            }
        }
    }
    void paIdentifiersNameTheirParameters() {
        QFETCH(QString, names);
        QStringList sides;
        for (const pa::Cyclic& block : pa::cyclicBlocksIn(bytes(QTest::currentDataTag()))) {
            for (const auto& items : {block.outputs, block.inputs}) {
                QStringList side;
                std::ranges::transform(items, std::back_inserter(side),
                                       [](const auto& item) { return core::toText(item.parameter->name); });
                sides << side.join(' ');
            }
        }
        QCOMPARE(sides.join('|'), names);
    }

    void theProfilesIdentNumbersCountTheBlocks() {
        using enum pa::Block;
        QCOMPARE(pa::profileIdentOf({AnalogInput, AnalogInput}), 0x9701);
        QCOMPARE(pa::profileIdentOf({AnalogOutput}), 0x9710);
        QCOMPARE(pa::profileIdentOf({AnalogInput, Totalizer}), 0x9740);
        QCOMPARE(pa::profileIdentOf({AnalogInput, DiscreteOutput}), 0x9760);
    }
};

BW_TEST(ProfilesTest)

} // namespace bw::test::profiles_test

#include "profiles_test.moc"
