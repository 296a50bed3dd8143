#include "tests/support/projects.h"

#include "core/edit/new_stations.h"

namespace bw::test {

core::GsdHandle slaveGsd(const QByteArray& body) {
    return core::makeGsd("test.gsd", "#Profibus_DP\nModel_Name=\"Test\"\nIdent_Number=0x1234\n1.5M_supp=1\n" + body);
}

core::GsdHandle demoGsd(const QString& name) {
    return core::loadGsd(":/demo/" + name).value();
}

core::GsdHandle vendorGsd(const QString& name) {
    return core::loadGsd(sharedPath("gsd/files/" + name)).value();
}

core::GsdHandle safetyGsd(const QByteArray& more) {
    return slaveGsd(more + R"(
Modular_Station=1
Max_Module=4
ExtUserPrmData=1 "[SlotNumber]"
Unsigned8 1 1-4
EndExtUserPrmData
ExtUserPrmData=2 "F_Dest_Add"
Unsigned16 1 1-65534
EndExtUserPrmData
ExtUserPrmData=3 "F_Par_CRC"
Unsigned16 0xBB95 0-65535
EndExtUserPrmData
Module="Safe" 0xC4,0x84,0x84,0x05,0x0A,0x05,0x0A
Ext_Module_Prm_Data_Len=1
Ext_User_Prm_Data_Const(0)=0x77
F_Ext_Module_Prm_Data_Len=14
F_Ext_User_Prm_Data_Const(0)=0x0E,0x05,0,0,0x08,0x40,0,1,0,0,0,150
F_Ext_User_Prm_Data_Ref(2)=1
F_Ext_User_Prm_Data_Ref(8)=2
F_Ext_User_Prm_Data_Ref(12)=3
F_IO_StructureDescCRC=0xD79C
EndModule
Module="Plain" 0x20
EndModule
)");
}

core::Project projectWith(const core::GsdHandle& gsd, const QStringList& modules) {
    core::Project project = core::newProject();
    core::Station slave = core::newStation(project, gsd);
    for (const QString& name : modules) {
        slave.dp.modules.push_back({name});
    }
    project.add(slave);
    return project;
}

QString rulesOf(const core::Findings& findings) {
    QStringList rules;
    std::ranges::transform(findings, std::back_inserter(rules),
                           [](const core::Finding& finding) { return finding.rule.name(); });
    return rules.join(' ');
}

QString textOf(const core::Findings& findings) {
    QStringList lines;
    std::ranges::transform(findings, std::back_inserter(lines), &core::Finding::message);
    return lines.join('\n');
}

} // namespace bw::test
