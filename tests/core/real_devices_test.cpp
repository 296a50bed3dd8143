#include "core/compile/compile.h"
#include "core/edit/module_edits.h"
#include "core/edit/new_stations.h"
#include "core/model/parameter_values.h"
#include "core/recover/from_traffic.h"
#include "tests/support/plant_rig.h"
#include "tests/support/projects.h"
#include "tests/support/traffic.h"

#include <QDir>

namespace bw::test::real_devices_test {
namespace {

using namespace std::chrono_literals;

constexpr const char* kRecovered = "starts and is recovered";
const QByteArray kModule = "Module=\"m\" 0x30\nEndModule\n";
const QByteArray kStructured = "DPV1_Slave=1\nPrm_Block_Structure_supp=1\nExt_User_Prm_Data_Const(0)=0x80,0,0\n";
const QByteArray kJoker = "Jokerblock_supp=1\nJokerblock_Type=129\nJokerblock_Slot=0\nEnd_Jokerblock_Type\n";
const QByteArray kSecondTelegram = R"(X_Prm_SAP_supp=1
X_Prm_Block_Structure_supp=1
ExtUserPrmData=1 "Gain"
Unsigned8 1 1-9
EndExtUserPrmData
X_Ext_User_Prm_Data_Const(0)=5,0x81,0,0,0xAA
Module="m" 0x30
X_Ext_Module_Prm_Data_Len=5
X_Ext_User_Prm_Data_Const(0)=5,0x81,1,0
X_Ext_User_Prm_Data_Ref(4)=1
EndModule
)";

QString userPrmOf(const core::Project& project) {
    return hex(layOut(project.stations.back()).userPrm);
}

void chooseValues(core::ParameterValues& values, const gsd::Device& device, const gsd::Unit& unit,
                  std::mt19937& random) {
    for (const gsd::Field& field : gsd::fieldsOf(device, unit)) {
        const auto& ranges = field.parameter->allowed.ranges;
        const gsd::Range range = ranges.empty() ? field.parameter->capacity() : ranges[random() % ranges.size()];
        const std::int64_t value =
            range.min + static_cast<std::int64_t>(random() % std::max<std::int64_t>(range.max - range.min + 1, 1));
        if (field.parameter->changeable && !field.isCalculated() && field.parameter->accepts(value)) {
            core::setValue(values, field, value);
        }
    }
}

/// With the seed 0, the device's defaults, and its first module if it has none. Otherwise random modules and values.
core::Project plantOf(const core::GsdHandle& gsd, std::uint32_t seed) {
    const gsd::Device& device = gsd->device;
    std::mt19937 random(seed);
    core::Project project = projectWith(gsd);
    project.overrides[core::BusValue::HighestStation] = 1;
    for (const BaudRate rate : kBaudRates) {
        project.rate = device.supports(rate) && !device.supports(BaudRate::M1_5) ? rate : project.rate;
    }
    core::Station& slave = project.stations.back();
    for (std::size_t tries = 0; tries < device.modules.size() && (slave.dp.modules.empty() || (seed > 0 && tries < 6));
         ++tries) {
        const gsd::Module& module = device.modules[seed == 0 ? tries : random() % device.modules.size()];
        const core::Station before = slave;
        if (canPlug(slave, module)) {
            plugModule(slave, module);
            slave = before.dp.modules.empty() || !hasErrors(compile(project).findings) ? slave : before;
        }
    }
    if (seed > 0) {
        chooseValues(slave.dp.parameters, device, device, random);
        for (core::PluggedModule& plugged : slave.dp.modules) {
            chooseValues(plugged.parameters, device, *plugged.findIn(device), random);
        }
    }
    return project;
}

/// Starts with "!" if something has failed without a finding.
QString outcomeOf(const core::Project& project) {
    const core::Compiled compiled = compile(project);
    if (hasErrors(compiled.findings)) {
        return compiled.findings.front().rule.name();
    }
    Traffic traffic(project);
    for (int step = 0; step < 500 && !traffic.station(3).isExchanging; ++step) {
        traffic.run(10ms);
    }
    if (!traffic.station(3).isExchanging) {
        return "! does not start";
    }
    core::FoundBus found = core::foundIn(traffic.statistics());
    found.rate = project.rate;
    const core::Project recovered = core::propose(found, {project.stations.back().gsd}).project();
    const core::CompiledSlave sent = compiled.slaves.front();
    const core::CompiledSlave again = compile(recovered).slaves.at(0);
    if (again.prm != sent.prm || again.layout.cfg != sent.layout.cfg || again.layout.extPrm != sent.layout.extPrm) {
        return "! other bytes";
    }
    return recovered.at(3)->gsd ? kRecovered : "! raw bytes";
}

} // namespace

class RealDevicesTest : public QObject {
    Q_OBJECT

private slots:
    void everyVendorsSlaveStartsAndIsRecoveredOrSaysWhyNot() {
        BW_NEEDS_SHARED();
        std::map<QString, int> outcomes;
        QStringList failures;
        for (const QString& name : QDir(sharedPath("gsd/files")).entryList(QDir::Files)) {
            const core::GsdHandle gsd = vendorGsd(name);
            for (std::uint32_t seed = 0; seed < 3 && !gsd->device.isMaster(); ++seed) {
                const QString outcome = outcomeOf(plantOf(gsd, seed));
                ++outcomes[(seed == 0 ? "defaults: " : "random: ") + outcome];
                failures += outcome.startsWith('!') ? QStringList{core::compose("%1 %2 %3", name, seed, outcome)}
                                                    : QStringList();
            }
        }
        for (const auto& [outcome, count] : outcomes) {
            qInfo("%s: %d", qPrintable(outcome), count);
        }
        QVERIFY2(failures.isEmpty(), qPrintable(failures.join('\n')));
    }

    void theJokerBlockGivesTheBytesOfTheOlderFile() {
        BW_NEEDS_SHARED();
        const QStringList modules{"DI 8x24VDC ST V1.0", "DI 8x24VDC HF V1.0"};
        QCOMPARE(userPrmOf(projectWith(vendorGsd("si0181ab.gse"), modules)),
                 userPrmOf(projectWith(vendorGsd("si0081ab.gse"), modules)));
        QVERIFY(userPrmOf(plantOf(vendorGsd("Siem80de.gse"), 0)).startsWith("80 00 08"));
        QVERIFY(compile(plantOf(vendorGsd("hmsa1837.gsd"), 0)).slaves.front().layout.isFailSafe);
    }

    void blocksStandInTheirOrderInBothTelegrams() {
        const core::Project safe = projectWith(safetyGsd(kStructured + kJoker), {"Safe"});
        QCOMPARE(userPrmOf(safe), "80 00 08 0E 05 01 00 08 40 00 01 00 01 00 96 BB 95 FF 81 00 00 77");
        QCOMPARE(outcomeOf(safe), kRecovered);

        core::Project project = projectWith(slaveGsd(kStructured + kSecondTelegram));
        project.stations.back().dp.modules[0].parameters["Gain"] = 7;
        QCOMPARE(hex(layOut(project.stations.back()).extPrm), "05 81 00 00 AA 05 81 01 00 07");
        QCOMPARE(outcomeOf(project), kRecovered);
        QVERIFY(hasErrors(
            compile(projectWith(slaveGsd(kStructured + kSecondTelegram + "X_Max_User_Prm_Data_Len=9\n"))).findings));
    }

    void aSlaveRefusesWhatItsFileForbids_data() {
        QTest::addColumn<QString>("userPrm");
        QTest::addColumn<QString>("extPrm");
        QTest::addColumn<bool>("starts");
        const QString second = "05 81 00 00 AA 05 81 01 00 09";
        QTest::newRow("right") << "80 00 08" << second << true;
        QTest::newRow("no structure bit") << "80 00 00" << second << false;
        QTest::newRow("fail-safe") << "C0 00 08" << second << false;
        QTest::newRow("an alarm") << "80 20 08" << second << false;
        QTest::newRow("no second telegram") << "80 00 08" << "" << false;
        QTest::newRow("a value") << "80 00 08" << "05 81 00 00 AA 05 81 01 00 0A" << false;
        QTest::newRow("a block's length") << "80 00 08" << "06 81 00 00 AA 05 81 01 00 09" << false;
    }
    void aSlaveRefusesWhatItsFileForbids() {
        QFETCH(const QString, userPrm);
        QFETCH(const QString, extPrm);
        core::Project plan = rawProject("3:30");
        plan.stations.back().dp.userPrm = bytes(userPrm.toStdString());
        plan.stations.back().dp.extPrm = bytes(extPrm.toStdString());
        Traffic traffic(projectWith(slaveGsd(kStructured + kSecondTelegram)), plan);
        traffic.run(200ms);
        QTEST(traffic.station(3).isExchanging, "starts");
    }

    void theWatchdogBaseCountsHoweverItIsSet() {
        core::Project byParameter = projectWith(slaveGsd(
            "ExtUserPrmData=1 \"Watchdog base\"\nBit(2) 0 0-1\nEndExtUserPrmData\nExt_User_Prm_Data_Ref(0)=1\n" +
            kModule));
        byParameter.stations.back().dp.parameters["Watchdog base"] = 1;
        core::Project byKey =
            projectWith(slaveGsd("WD_Base_1ms_supp=1\nUser_Prm_Data_Len=1\nUser_Prm_Data=0\n" + kModule));
        byKey.stations.back().dp.watchdogBase1Ms = true;
        for (core::Project project : {byParameter, byKey}) {
            project.stations.back().dp.watchdogMs = 100;
            QCOMPARE(compile(project).slaves.front().prm.watchdog.product(), 100);
            QCOMPARE(outcomeOf(project), kRecovered);
        }
    }

    void aFailSafeSlaveNeverGetsZerosInPlaceOfNothing() {
        PlantRig rig(
            projectWith(slaveGsd("DPV1_Slave=1\nFail_Safe=1\nExt_User_Prm_Data_Const(0)=0xC0,0,0\n" + kModule)));
        rig.runCycles(3, {.mode = dp::Mode::Clear});
        QCOMPARE(rig.sent("68 04 04 68 03 01").size(), 0);
        QVERIFY(rig.sent("10 03 01 [57]D").size() > 3);
    }

    void aSlaveThatIsSlowToUpdateItsDiagnosisStartsOnce() {
        PlantRig rig(projectWith(slaveGsd("Diag_Update_Delay=10\nMin_Slave_Intervall=200\n" + kModule)));
        rig.start();
        QVERIFY(rig.reaches(3, core::SlaveState::DataExchange));
        QCOMPARE(rig.sent("68 0C 0C 68 83 81 .. 3D").size(), 1);
        QVERIFY(rig.sent("68 05 05 68 83 81 .. 3C").size() >= 10);
        QCOMPARE(rig.history.join(' '), "");
    }

    void aSlaveMayAskForParametersOrHaveNoValidData() {
        PlantRig rig(projectWith(slaveGsd(kModule)));
        rig.start();
        QVERIFY(rig.reaches(3, core::SlaveState::DataExchange));
        rig.command("ask-prm 3");
        rig.runFor(300ms);
        QVERIFY(rig.reaches(3, core::SlaveState::DataExchange));
        QCOMPARE(rig.sent("68 06 06 68 83 81 .. 3E").size(), 2);
        rig.command("stat-diag 3 on");
        rig.runFor(300ms);
        rig.command("stat-diag 3 off");
        QVERIFY(rig.reaches(3, core::SlaveState::DataExchange));
        QCOMPARE(rig.history.join(' '), "+static-diagnosis -static-diagnosis");
    }

    void whatWeCannotDoIsNamed_data() {
        QTest::addColumn<QByteArray>("lines");
        QTest::addColumn<QString>("text");
        QTest::newRow("isochronous") << "Isochron_Mode_required=1\n" + kModule << "isochronous bus cycle";
        QTest::newRow("redundant") << "PrmCmd_req=1\n" + kModule << "redundant master";
        QTest::newRow("protocol") << "Protocol_Ident=16\n" + kModule << "another protocol";
        QTest::newRow("class 2") << "C2_Read_Write_required=1\n" + kModule << "DP-V1 records";
        QTest::newRow("initiate") << "Max_Initiate_PDU_Length=16\n" + kModule << "Initiate is longer";
        QTest::newRow("publisher")
            << QByteArray(
                   "Module=\"m\" 0x20\nData_Area_Beg\nIO_Direction=1\nDP_Master_allowed=0\nData_Area_End\nEndModule\n")
            << "from another slave";
        QTest::newRow("status bit") << "DPV1_Slave=1\nExt_User_Prm_Data_Const(0)=0x80,0,0x10\n" + kModule
                                    << "the isochronous mode";
        QTest::newRow("no SAP") << "X_Ext_User_Prm_Data_Const(0)=1\n" + kModule << "no X_Prm_SAP_supp";
    }
    void whatWeCannotDoIsNamed() {
        QFETCH(const QByteArray, lines);
        QFETCH(const QString, text);
        BW_CONTAINS(textOf(compile(projectWith(slaveGsd(lines))).findings), text);
    }

    void aMastersLimitsAreChecked() {
        core::Project project = rawProject("3:1F 4:30");
        project.stations.back().dp.sync = true;
        project.stations.front().gsd =
            slaveGsd("Station_Type=1\nMax_Lsdu_MS=15\nMax_MPS_Length=100\nMaster_Sync_Mode_supp=0\nTsdi_1.5M=900\n");
        const core::Compiled compiled = compile(project);
        for (const char* text :
             {"16 bytes of data, and test.gsd gives Max_Lsdu_MS = 15", "Max_MPS_Length = 100", "it uses sync mode"}) {
            BW_CONTAINS(textOf(compiled.findings), text);
        }
        QCOMPARE(compiled.bus.parameters.slotTime, 915_bits);
    }

    void aValueWithoutALabelIsWarnedOf() {
        core::Project project = projectWith(
            slaveGsd("PrmText=1\nText(25)=\"10 V\"\nText(35)=\"20 mA\"\nEndPrmText\nExtUserPrmData=1 "
                     "\"Range\"\nUnsigned8 25 0-255\nPrm_Text_Ref=1\nEndExtUserPrmData\nExt_User_Prm_Data_Ref(0)=1\n" +
                     kModule));
        for (const int value : {35, 36}) {
            project.stations.back().dp.parameters["Range"] = value;
            QCOMPARE(rulesOf(compile(project).findings).contains("parameter-unlabelled"), value == 36);
        }
    }

    void aStationWithAnErrorBlocksNoOther() {
        const core::Project plant = rawProject("3:20 4:20");
        core::Project plan = plant;
        plan.stations[1].dp.watchdogMs = -1;
        BW_CONTAINS(core::MasterRun(plan, Address(1), {}).start().effect(), "Station 3 (DP slave) is left out");
        PlantRig rig(plant, plan);
        const core::PlantView view = rig.runCycles(3);
        QCOMPARE(view.at(4)->state, core::SlaveState::DataExchange);
        QCOMPARE(rulesOf(view.findings()), "station-left-out");
        QCOMPARE(rig.sent("68 .. .. 68 83").size(), 0);
    }
};

BW_TEST(RealDevicesTest)

} // namespace bw::test::real_devices_test

#include "real_devices_test.moc"
