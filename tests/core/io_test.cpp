#include "core/compile/compile.h"
#include "core/compile/signals.h"
#include "core/explain/diagnosis.h"
#include "core/explain/signal_values.h"
#include "tests/support/plant_rig.h"
#include "tests/support/projects.h"

namespace bw::test::io_test {
namespace {

using namespace core;

QString addressesOf(const Project& project) {
    QStringList texts;
    for (const IoRange& range : compile(project).addresses) {
        texts << addressText(range);
    }
    return texts.join(", ");
}

} // namespace

class IoTest : public QObject {
    Q_OBJECT

private slots:
    void automaticAddressesGoRoundTypedOnes() {
        Project project =
            projectWith(demoGsd("BWRIO8.gsd"), {"8 DI 24 V", "16 DI 24 V", "8 DO 24 V 0.5 A", "4 AI U/I"});
        auto& modules = project.stations.back().dp.modules;
        QCOMPARE(addressesOf(project), "I 0, I 2..3, Q 0, I 4..11");
        modules[3].io.addressOf(Direction::In) = 1;
        QCOMPARE(addressesOf(project), "I 0, I 10..11, Q 0, I 1..8");
        QCOMPARE(rulesOf(compile(project).findings), "");
        modules[0].io.addressOf(Direction::In) = 8;
        BW_CONTAINS(textOf(compile(project).findings), "slot 1: I 8 overlaps I 1..8 of station 3, \"4 AI U/I\"");
        modules[0].io.addressOf(Direction::In) = 2'000'000'000;
        modules[1].io.named = {{"x", Direction::In, SignalType::Uint16, 1},
                               {"y", Direction::Out},
                               {"z", Direction::In, SignalType::Bit, 0, 8}};
        QCOMPARE(rulesOf(compile(project).findings), "io-range signal-range signal-range signal-range");
    }

    void eachMasterHasItsOwnImage() {
        Project project = rawProject("8:11 9:11");
        project.add({.address = 2, .kind = StationKind::DpMaster});
        project.stations[2].dp.master = 2;
        QCOMPARE(addressesOf(project), "I 0..1, I 0..1");
    }

    void packedModulesKeepTheirSlots() {
        Project project = rawProject("8:1020000000");
        auto& modules = project.stations.back().dp.modules;
        modules = {{"2DI"}, {"4DO"}, {"*4DI"}, {"*Starter"}, {"*2DI"}};
        modules[0].io = {{12}, {{"Gate", Direction::In, SignalType::Bit, 0, 3}}};
        const IoRange inputs = compile(project).addresses.front();
        QCOMPARE(inputs.slotsText(), "1+3"); // the starter has taken bits that we cannot count
        QCOMPARE(addressText(inputs, inputs.packed.front()), "I 12.2..12.5");
        QCOMPARE(signalsOf(project, inputs).at(4).name, "Slot 3, channel 2");
        BW_CONTAINS(addressRows(project, {inputs}).back().join('|'), "|3|*4DI|Gate|bit|I 12.3");
        BW_CONTAINS(textOf(explainDiagnosis(8, {.ident = 0x1234, .extended = bytes("82 41 26")}, project.at(8))),
                    "Slot 3 (*4DI), input 1 (I 12.3 Gate): broken wire");
    }

    void identifiersSuggestTypes() {
        const Project project = rawProject("8:1150944284080500C24041AABB");
        QStringList types;
        for (const IoRange& range : compile(project).addresses) {
            for (const Signal& signal : signalsOf(project, range)) {
                types << compose("%1 %2", addressText(range, signal), infoOf(signal.type).key);
            }
        }
        QCOMPARE(types.join(", "),
                 "I 0 uint8, I 1 uint8, I 2 uint16, I 4 pa-float, I 9 pa-float, I 14 uint16, I 16 uint16, Q 0 uint16");
    }

    void valuesGoBothWays_data() {
        QTest::addColumn<QString>("typed");
        QTest::addColumn<QString>("data");
        QTest::addColumn<QString>("shown");
        QTest::newRow("bit") << "0" << "F7 FF FF FF FF" << "0";
        QTest::newRow("uint8") << "0x2A" << "2A FF FF FF FF" << "42";
        QTest::newRow("int8") << "-128" << "80 FF FF FF FF" << "-128";
        QTest::newRow("int16") << "-2" << "FF FE FF FF FF" << "-2";
        QTest::newRow("uint32") << "4000000001" << "EE 6B 28 01 FF" << "4000000001";
        QTest::newRow("float") << "0,1" << "3D CC CC CD FF" << "0.1";
        QTest::newRow("pa-float") << "42 0x12" << "42 28 00 00 12" << "42 (bad: sensor failure, at the upper limit)";
        QTest::newRow("pa-byte") << "1" << "01 80 FF FF FF" << "1 (good)";
    }
    void valuesGoBothWays() {
        QFETCH(QString, typed);
        QFETCH(QString, data);
        QFETCH(QString, shown);
        const SignalType type = *signalTypeOf(QTest::currentDataTag());
        const Signal signal{"s", Direction::Out, type, 0, type == SignalType::Bit ? 3 : 0};
        const IoRange range{.direction = Direction::Out, .length = 5};
        Bytes outputs(5, 0xFF);
        QVERIFY(patchFor(range, signal, typed).value().applyTo(outputs));
        QCOMPARE(hex(outputs), data);
        QCOMPARE(valueOf(signal, outputs)->text(), shown);
        for (const char* wrong : {"", "x", "1e99", "4294967296x", "1 2 3"}) {
            QVERIFY2(!patchFor(range, signal, wrong), wrong);
        }
    }

    void anOutputIsFoundByItsNameOrAddress() {
        Project project = rawProject("8:20 9:21");
        project.stations.back().dp.io.named = {{"Pump = on", Direction::Out, SignalType::Bit, 1, 2}};
        const auto patch = [&](const char* text) { return patchFor(project, compile(project).addresses, text); };
        for (const char* text : {"Pump = on=1", "Q3.2 = 1"}) {
            QCOMPARE(compose("%1 %2 %3", patch(text).value().slave, patch(text)->offset, patch(text)->bytes), "9 1 04");
        }
        BW_CONTAINS(patch("Pump = of=1").error().message, "Did you mean");
        BW_CONTAINS(patch("Q3.2=2").error().message, "from 0 to 1");
    }
};

BW_TEST(IoTest)

} // namespace bw::test::io_test

#include "io_test.moc"
