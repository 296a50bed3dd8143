#include "core/compile/slave_layout.h"
#include "core/diagnosis/start_checks.h"
#include "tests/support/projects.h"

#include <QDir>

namespace bw::test::start_checks_test {
namespace {

using namespace core;

/// A rack with a fixed head, whose parameters are one byte for the device and one for each analogue module.
constexpr const char* kRack = R"(
Modular_Station=1
Max_Module=4
Max_Input_Len=6
Max_Output_Len=2
Max_Data_Len=7
Max_User_Prm_Data_Len=6
FixPresetModules=1
ExtUserPrmData=1 "Range"
BitArea(0-2) 1 1-4
EndExtUserPrmData
Ext_User_Prm_Data_Const(0)=0x05
Module="Head" 0x10
Preset=1
1
EndModule
Module="2 AI" 0x51
2
Ext_Module_Prm_Data_Len=1
Ext_User_Prm_Data_Const(0)=0x00
Ext_User_Prm_Data_Ref(0)=1
EndModule
Module="8 DO" 0x20
3
EndModule
)";

constexpr const char* kDpv1 = R"(
DPV1_Slave=1
Fail_Safe=1
Fail_Safe_required=1
Diagnostic_Alarm_supp=1
Max_User_Prm_Data_Len=3
Ext_User_Prm_Data_Const(0)=0x00,0x00,0x00
Module="8 DO" 0x20
1
EndModule
)";

/// An empty `words` stands for no breach at all.
void compareBreaches(const Findings& breaches, const QString& words) {
    QVERIFY2(std::ssize(breaches) == (words.isEmpty() ? 0 : 1), qPrintable(textOf(breaches)));
    QVERIFY2(textOf(breaches).contains(words) || words.isEmpty(), qPrintable(textOf(breaches)));
}

} // namespace

class StartChecksTest : public QObject {
    Q_OBJECT

private slots:
    void identifiersAreHeldAgainstTheFile_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow("10 51 20") << "";
        QTest::newRow("10 00 51 00") << "";
        QTest::newRow("") << "no identifiers";
        QTest::newRow("10 C2") << "in the middle of one";
        QTest::newRow("10 51 51") << "Max_Input_Len";
        QTest::newRow("10 20 20 20") << "Max_Output_Len";
        QTest::newRow("10 00 00 00 20") << "Max_Module";
        QTest::newRow("51 20") << "demands the module Head";
        QTest::newRow("10 20 11") << "is 11, in slot 2";
    }
    void identifiersAreHeldAgainstTheFile() {
        QFETCH(const QString, words);
        compareBreaches(breachesOfConfiguration(bytes(QTest::currentDataTag()), slaveGsd(kRack)), words);
    }

    void parametersAreHeldAgainstTheFile_data() {
        QTest::addColumn<QByteArray>("file");
        QTest::addColumn<QString>("cfg");
        QTest::addColumn<QString>("words");
        const auto row = [](const char* prm, const char* file, const char* cfg, const char* words) {
            QTest::newRow(prm) << QByteArray(file) << cfg << words;
        };
        row("88 01 0A 0B 12 34 00 05 02", kRack, "10 51", "");
        row("88 01 0A 0B 12 34 00 05 03", kRack, "10 00 51", "");
        row("88 00 0A 0B 12 34 00 05", kRack, "10", "neither may be 0");
        row("89 01 0A 0B 12 34 00 05", kRack, "10", "reserved");
        row("A8 01 0A 0B 12 34 00 05", kRack, "10", "Sync_Mode_supp");
        row("98 01 0A 0B 12 34 00 05", kRack, "10", "Freeze_Mode_supp");
        row("88 01 0A 0B 12 34 00 06", kRack, "10", "is 06, and its GSD file has 05");
        row("88 01 0A 0B 12 34 00 05 07", kRack, "10 00 51", "Slot 2 (2 AI): The parameter \"Range\" is 7");
        row("88 01 0A 0B 12 34 01 05", kRack, "10 51", "sends 1 bytes of parameters, and its GSD file gives 2");
        row("88 01 0A 0B 12 34 00 05 01 01 01 01 01 01", kRack, "10 51", "Max_User_Prm_Data_Len");
        row("88 01 0A 0B 12 34 00 80 00 00 05 01", kRack, "10 51", "DPV1_Slave");
        row("88 01 0A 0B 12 34 00 85 01 01", kRack, "10 51", "sends 3 bytes of parameters");
        row("88 01 0A 0B 12 34 00 40 20 00", kDpv1, "20", "leaves DP-V1 off");
        row("88 01 0A 0B 12 34 00 C0 20 00", kDpv1, "20", "");
        row("88 01 0A 0B 12 34 00 80 00 00", kDpv1, "20", "Fail_Safe_required");
        row("88 01 0A 0B 12 34 00 C0 40 00", kDpv1, "20", "Process_Alarm_supp");
        row("88 01 0A 0B 12 34 00 C0 00 10", kDpv1, "20", "Isochron_Mode_supp");
        row("88 01 0A 0B 12 34 00 C0 00 03", kDpv1, "20", "Alarm_Sequence_Mode_Count");
    }
    void parametersAreHeldAgainstTheFile() {
        QFETCH(const QByteArray, file);
        QFETCH(const QString, cfg);
        QFETCH(const QString, words);
        const dp::SetPrm prm = dp::decodeSetPrm(bytes(QTest::currentDataTag())).value();
        compareBreaches(breachesOfParameters(prm, bytes(qPrintable(cfg)), slaveGsd(file)), words);
    }

    void whatWeSendToAVendorsDeviceBreaksNothing() {
        BW_NEEDS_SHARED();
        QStringList told;
        for (const QString& name : QDir(sharedPath("gsd/files")).entryList(QDir::Files)) {
            const auto file = loadGsd(sharedPath("gsd/files/" + name));
            if (!file || !(*file)->device.settings.flag(gsd::Key::Dpv1Slave)) {
                continue;
            }
            const SlaveLayout layout = layOut(projectWith(*file).stations.back());
            for (const Finding& breach : breachesOfParameters({.userData = layout.userPrm}, layout.cfg, *file)) {
                // We have no isochronous cycle, so that one is true.
                if (!breach.message.contains("Isochron_Mode_required")) {
                    told << name + ": " + breach.message;
                }
            }
        }
        QCOMPARE(told.join('\n'), "");
    }
};

BW_TEST(StartChecksTest)

} // namespace bw::test::start_checks_test

#include "start_checks_test.moc"
