#include "core/compile/compile.h"
#include "core/edit/module_edits.h"
#include "core/formats/project_text.h"
#include "tests/support/projects.h"

namespace bw::test::compile_test {
namespace {

using namespace core;
using Slave = core::Station;

/// The demo's remote I/O with one analogue module, after `change`.
Project rioWith(const std::function<void(Project&, Slave&)>& change) {
    Project project = projectWith(demoGsd("BWRIO8.gsd"), {"4 AI U/I"});
    change(project, project.stations.back());
    return project;
}

QString userPrmOf(const Project& project) {
    return hex(compile(project).slaves.at(0).prm.userData);
}

constexpr const char* kSlotted = R"(Modular_Station=1
Modul_Offset=1
FixPresetModules=1
ExtUserPrmData=1 "[SlotNumber]"
Unsigned8 1 1-9
EndExtUserPrmData
Module="Head" 0x00
1
Preset=1
EndModule
Module="A" 0x10
2
Ext_Module_Prm_Data_Len=1
Ext_User_Prm_Data_Ref(0)=1
EndModule
Module="Safe" 0x20
3
F_Ext_Module_Prm_Data_Len=14
EndModule
SlotDefinition
Slot(2)="Input" 2 2
EndSlotDefinition
)";

} // namespace

class CompileTest : public QObject {
    Q_OBJECT

private slots:
    void theEt200sCompilesToTheCapturedBytes() {
        BW_NEEDS_SHARED();
        const auto loaded = readProjectText(sharedPath("examples/et200s.json"));
        BW_SUCCEEDS(loaded);
        const Compiled compiled = compile(loaded->project);
        QCOMPARE(textOf(loaded->findings) + textOf(compiled.findings), "");
        dp::SetPrm prm = compiled.slaves.at(0).prm;
        QCOMPARE(prm.watchdog.product(), 13 * 15);
        prm.watchdog = {13, 15};
        const QString capture = readAll(sharedPath("captures/et200s-80e0-startup.txt"));
        BW_CONTAINS(capture, "68 25 25 68 88 81 7D 3D 3E " + hex(encode(prm)) + " 84 16");
        BW_CONTAINS(capture, "68 08 08 68 88 81 5D 3E 3E " + hex(compiled.slaves.at(0).layout.cfg) + " 02 16");
    }

    void valuesAreNumbersOrLabels() {
        QCOMPARE(userPrmOf(rioWith([](Project&, Slave&) {})), "00 00 00 01 55 01");
        QCOMPARE(userPrmOf(rioWith([](Project&, Slave& slave) {
                     slave.dp.parameters["Channel diagnosis"] = QString("OFF");
                     slave.dp.modules[0].parameters = {{"Range of input 0", QString("4..20 mA")},
                                                       {"Range of input 3", 0}};
                 })),
                 "00 00 00 00 17 01");
    }

    void dpv1SettingsGoIntoTheStatusBytes() {
        QCOMPARE(userPrmOf(rioWith([](Project&, Slave& slave) { slave.dp.failSafe = true; })).left(8), "40 00 00");
        QCOMPARE(userPrmOf(rioWith([](Project&, Slave& slave) { slave.dp.alarms = 0xA0; })).left(8), "80 A0 00");
        const QByteArray module = "DPV1_Slave=1\nModule=\"m\" 0x10\nEndModule\n";
        QCOMPARE(
            userPrmOf(projectWith(slaveGsd(module + "Fail_Safe=1\nFail_Safe_required=1\nProcess_Alarm_required=1"))),
            "C0 40 00");
        Project off = projectWith(slaveGsd(module + "User_Prm_Data=0xC4,0x21,0x08"));
        off.stations.back().dp.dpv1 = false;
        QCOMPARE(userPrmOf(off), "44 01 08");
    }

    void theWatchdogCountsInTheBaseThatTheSlaveIsGiven() {
        Project project = projectWith(
            slaveGsd("DPV1_Slave=1\nWD_Base_1ms_supp=1\nUser_Prm_Data=0x04,0,0\nModule=\"m\" 0x10\nEndModule"));
        project.stations.back().dp.watchdogMs = 200;
        QCOMPARE(compile(project).slaves.at(0).prm.watchdog.product(), 200);
    }

    void aCompactStationAndARawOneNeedNoModuleList() {
        const Project compact = projectWith(slaveGsd("Modular_Station=0\nModule=\"m\" 0x17,0x27\nEndModule"));
        QCOMPARE(hex(encode(compile(compact).slaves.at(0).prm)), "88 04 01 0B 12 34 00");
        QCOMPARE(compile(compact).slaves.at(0).layout.lengths.outputBytes, 8);
        Project raw = projectWith(nullptr);
        raw.stations.back().dp = {.watchdogMs = 0, .groups = 0x81, .ident = 0x0A35, .cfg = {0x93}, .userPrm = {0x80}};
        QCOMPARE(hex(encode(compile(raw).slaves.at(0).prm)), "80 01 01 0B 0A 35 81 80");
        QCOMPARE(textOf(compile(raw).findings), "");
    }

    void eachMistakeHasItsRule() {
        using Change = std::function<void(Project&, Slave&)>;
        const std::vector<std::pair<Change, QString>> cases{
            {[](Project&, Slave&) {}, ""},
            {[](Project&, Slave& slave) { slave.address = 300; }, "address-range"},
            {[](Project&, Slave& slave) { slave.address = 126; }, "address-factory"},
            {[](Project&, Slave& slave) { slave.address = 1; }, "address-doubled"},
            {[](Project&, Slave& slave) { slave.dp.master = 9; }, "master-unknown"},
            {[](Project& project, Slave&) { project.stations.front().kind = StationKind::FmsSlave; }, "master-missing"},
            {[](Project&, Slave& slave) { slave.dp.modules.clear(); }, "no-modules"},
            {[](Project&, Slave& slave) { slave.dp.modules[0].name = "4 AI"; }, "module-unknown"},
            {[](Project&, Slave& slave) { slave.dp.modules.resize(7, slave.dp.modules[0]); }, "inputs-too-long"},
            {[](Project&, Slave& slave) { slave.dp.modules.resize(9, {"8 DI 24 V"}); }, "too-many-modules"},
            {[](Project&, Slave& slave) { slave.dp.parameters["Nothing"] = 1; }, "parameter-unknown"},
            {[](Project&, Slave& slave) { slave.dp.parameters["Channel diagnosis"] = 2; }, "parameter-value"},
            {[](Project&, Slave& slave) { slave.dp.parameters["Channel diagnosis"] = QString("maybe"); },
             "parameter-value"},
            {[](Project&, Slave& slave) { slave.dp.alarms = 0x40; }, "mode-unsupported"},
            {[](Project&, Slave& slave) { slave.dp.watchdogMs = 700'000; }, "watchdog-range"},
            {[](Project& project, Slave& slave) { project.rate = BaudRate::K9_6, slave.dp.watchdogMs = 100; },
             "watchdog-short"},
            {[](Project&, Slave& slave) { slave.gsd = nullptr, slave.dp = {.cfg = {0x42}}; },
             "ident-missing identifier-broken"},
            {[](Project& project, Slave&) {
                 project.stations.front().address = 50, project.overrides[BusValue::HighestStation] = 10;
             },
             "above-hsa"},
            {[](Project& project, Slave&) { project.overrides[BusValue::SlotTime] = 160; }, "slot-time-short"},
            {[](Project& project, Slave&) { project.overrides[BusValue::MaxTsdr] = 100; }, "max-tsdr-short"},
            {[](Project& project, Slave&) { project.overrides[BusValue::Retries] = -1; }, "bus-range"},
            {[](Project& project, Slave&) { project.overrides[BusValue::TargetRotation] = 300; }, "ttr-short"},
        };
        for (const auto& [change, rules] : cases) {
            QCOMPARE(rulesOf(compile(rioWith(change)).findings), rules);
        }
    }

    void aMessageNamesStationSlotAndCure() {
        const auto findings = compile(rioWith([](Project&, Slave& slave) {
                                  slave.name = "100%1";
                                  slave.dp.modules[0].parameters["Range of input 0"] = 7;
                                  slave.dp.modules.push_back({"8 DI 24V x"});
                              })).findings;
        QCOMPARE(
            textOf(findings),
            "Station 3 (100%1), slot 1: \"Range of input 0\" cannot be 7. It takes 0 (\"unused\"), 1 (\"0..10 V\"), "
            "2 (\"0..20 mA\"), 3 (\"4..20 mA\").\n"
            "Station 3 (100%1), slot 2: BWRIO8.gsd has no module \"8 DI 24V x\". Did you mean \"8 DI 24 V\"?");
        QCOMPARE(findings.back().slot, 2);
    }

    void slotsPresetsAndSafetyModulesAreHeldTo() {
        Project project = projectWith(slaveGsd(kSlotted), {"A"});
        Slave& slave = project.stations.back();
        QCOMPARE(userPrmOf(project), "02 03");
        QVERIFY(!isModuleEditable(slave, 0) && isModuleEditable(slave, 1));
        slave.dp.modules = {{"A"}, {"Head"}, {"Safe"}};
        QCOMPARE(rulesOf(compile(project).findings), "preset-moved slot-module module-profisafe");
        QVERIFY(!compile(project).slaves.at(0).usable);
    }

    void errorsInItsGsdFileAreTheStationsToo() {
        QCOMPARE(textOf(compile(projectWith(slaveGsd("Module=\"m\" 0x110\nEndModule"))).findings),
                 "Station 3 (Test): test.gsd has 1 error, so the station's bytes may be wrong. Line 5: Module takes 0 "
                 "to 255, not 0x110. The device may be set up wrongly.");
        QCOMPARE(rulesOf(compile(projectWith(slaveGsd("Module=\"m\"\nEndModule"))).findings),
                 "identifier-broken gsd-errors");
    }

    void aDeviceWithOneSlotSwapsItsModule() {
        Slave drive = projectWith(demoGsd("BWVD400.gsd")).stations.back();
        for (const gsd::Module& module : drive.gsd->device.modules) {
            QVERIFY(canPlug(drive, module));
            plugModule(drive, module);
            QVERIFY(drive.dp.modules == std::vector{PluggedModule::from(module)});
        }
    }
};

BW_TEST(CompileTest)

} // namespace bw::test::compile_test

#include "compile_test.moc"
