#include "core/explain/diagnosis.h"
#include "tests/support/projects.h"

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryDir>

namespace bw::test::diagnosis_test {
namespace {

using namespace core;

core::Station filler() {
    return projectWith(demoGsd("BWRIO8.gsd"), {"16 DI 24 V", "8 DO 24 V 0.5 A", "4 AI U/I"}).stations.back();
}

Findings explain(const QByteArray& data, const core::Station* planned, const std::optional<Bytes>& cfg = std::nullopt) {
    return explainDiagnosis(3, *dp::decodeDiagnosis(bytes(data.data())), planned, cfg);
}

QString errorsIn(Findings findings) {
    std::erase_if(findings, [](const Finding& finding) { return finding.severity == Severity::Note; });
    return textOf(findings);
}

} // namespace

class DiagnosisTest : public QObject {
    Q_OBJECT

private slots:
    void realDiagnosesMeanWhatTheirSourcesSay() {
        const QByteArray healthyBlocks = "49" + QByteArray(16, '0') + "1482" + QByteArray(36, '0');
        QCOMPARE(rulesOf(explain("02 05 00 FF 80 E0", nullptr)), "needs-parameters");
        QCOMPARE(rulesOf(explain("00 0E 00 01 80 E0" + healthyBlocks, nullptr)), "static-diagnosis");
        QCOMPARE(rulesOf(explain("02 0C 00 02 80 6A" + healthyBlocks, nullptr)), "not-ready");
        QCOMPARE(rulesOf(explain("06 05 00 FF 0F 84", nullptr)), "cfg-fault needs-parameters");
        QCOMPARE(textOf(explain("00 0C 00 02 0A 35", nullptr)),
                 "It exchanges data with master 2, with its watchdog on.");
    }

    void blocksNameSlotModuleAndCause_data() {
        QTest::addColumn<QByteArray>("blocks");
        QTest::addColumn<QString>("expected");
        QTest::newRow("identifier") << QByteArray("42 02") << "Slot 2 (8 DO 24 V 0.5 A): the module reports a fault.";
        QTest::newRow("channel") << QByteArray("42 04 82 41 A6") << "Slot 3 (4 AI U/I), input 1: broken wire.";
        QTest::newRow("vendor's channel error")
            << QByteArray("81 87 30") << "Slot 2 (8 DO 24 V 0.5 A), output 7: Load voltage missing.";
        QTest::newRow("unknown channel error") << QByteArray("80 40 31") << "Slot 1 (16 DI 24 V), input 0: error 17.";
        QTest::newRow("module status") << QByteArray("05 82 00 00 30") << "Slot 3 (4 AI U/I): the module is missing.";
        QTest::newRow("typed text") << QByteArray("05 81 00 00 02") << "Supply below 19 V.";
        QTest::newRow("alarm") << QByteArray("05 01 02 01 AB")
                               << "Slot 2 (8 DO 24 V 0.5 A): diagnosis alarm, a fault has come, with the data AB.";
        QTest::newRow("nothing") << QByteArray() << "It reports a fault, and does not say which.";
    }

    void blocksNameSlotModuleAndCause() {
        QFETCH(QByteArray, blocks);
        const core::Station planned = filler();
        QTEST(errorsIn(explain("08 0C 00 01 B7 01 " + blocks, &planned)), "expected");
    }

    void deviceBitsAndAreasUseTheGsdTexts() {
        const core::Station drive = projectWith(demoGsd("BWVD400.gsd")).stations.back();
        QCOMPARE(errorsIn(explain("08 0C 00 01 B7 02 03 01 03", &drive)), "Motor too hot.\nTrip: mains phase missing.");
        QCOMPARE(errorsIn(explain("08 0C 00 01 B7 02 03 01 03", nullptr)), "The device reports 01 03.");
    }

    void anIdentifierIsCountedThroughModulesThatHaveSeveral() {
        const auto gsd =
            slaveGsd("Modul_Offset=4\nModule=\"A\" 0x10,0x42,0x01,0xAA,0xBB\nEndModule\nModule=\"B\" 0x20\nEndModule");
        const core::Station planned = projectWith(gsd).stations.back();
        QCOMPARE(errorsIn(explain("08 0C 00 01 12 34 42 04", &planned)), "Slot 5 (B): the module reports a fault.");
    }

    void aConfigurationFaultIsTracedToItsSlot() {
        const core::Station planned = filler();
        QCOMPARE(errorsIn(explain("06 05 00 FF B7 01", &planned, bytes("11 20 61"))),
                 "It refused its configuration: slot 3 holds 2 AO 0..10 V (61), the project has 4 AI U/I (53).");
        QCOMPARE(errorsIn(explain("06 05 00 FF B7 01", &planned, bytes("11"))),
                 "It refused its configuration: slot 2 holds nothing, the project has 8 DO 24 V 0.5 A (20).");
    }

    void anotherDevicesTextsAreNotUsed() {
        const core::Station planned = filler();
        QCOMPARE(errorsIn(explain("08 0C 00 01 12 34 42 02", &planned)),
                 "It is another device than the project's: its ident number is 0x1234, not 0xB701.\nSlot 2: the module "
                 "reports a fault.");
    }
};

BW_TEST(DiagnosisTest)

} // namespace bw::test::diagnosis_test

#include "diagnosis_test.moc"
