#include "core/compile/compile.h"
#include "core/devices/gsd_text.h"
#include "core/edit/gsd_update.h"
#include "core/edit/new_stations.h"
#include "tests/support/projects.h"

namespace bw::test::gsd_update_test {
namespace {

using namespace core;

/// A remote I/O with three modules and some values, on its GSD file after these replacements.
GsdUpdate updated(std::initializer_list<std::pair<const char*, const char*>> changes, const char* name = "new.gsd") {
    const GsdHandle old = demoGsd("BWRIO8.gsd");
    core::Station station = newStation({}, old);
    for (const int reference : {1, 4, 3}) {
        station.dp.modules.push_back(PluggedModule::from(*old->device.moduleByReference(reference)));
    }
    station.dp.sync = true;
    station.dp.modules[0].parameters["Input filter (ms)"] = 15;
    station.dp.modules[1].parameters["Range of input 0"] = QString("4..20 mA");
    QByteArray content = old->content;
    for (const auto& [from, to] : changes) {
        content.replace(from, to);
    }
    Project project = newProject();
    return updateGsd(project, *project.find(project.add(station)), makeGsd(name, content)).value();
}

QString bytesOf(const GsdUpdate& update) {
    const SlaveLayout layout = layOut(update.station);
    return textOf(layout.findings) + hex(layout.cfg) + " / " + hex(layout.userPrm).mid(12);
}

} // namespace

class GsdUpdateTest : public QObject {
    Q_OBJECT

private slots:
    void anotherLanguageChangesNoByte() {
        const GsdUpdate update = updated({{"4 AI U/I", "4 AE"},
                                          {"Range of input", "Bereich"},
                                          {"4..20 mA", "4 bis 20 mA"},
                                          {"Input filter", "Filter"}},
                                         "new.gsg");
        QCOMPARE(textOf(update.findings), "");
        QCOMPARE(bytesOf(update), "10 53 20 / 0F 57 01 00");
        QCOMPARE(update.station.dp.modules[1].name, "4 AE");
    }

    void aValueKeepsItsMeaningWhenItsNumberChanges() {
        const GsdUpdate update =
            updated({{"Text(2) = \"0..20", "Text(3) = \"0..20"}, {"Text(3) = \"4..20", "Text(2) = \"4..20"}});
        QCOMPARE(textOf(update.findings), "");
        QCOMPARE(bytesOf(update), "10 53 20 / 0F 56 01 00");
    }

    void aNewDefaultDoesNotChangeAStation() {
        const GsdUpdate update = updated({{"Bit(0) 0 0-1", "Bit(0) 1 0-1"}});
        QCOMPARE(textOf(update.findings), "Station 3 (RIO-8 remote I/O), slot 3: \"Outputs on bus failure\" stays "
                                          "switch off, although its default is now hold last value.");
        QCOMPARE(bytesOf(update), "10 53 20 / 0F 57 01 00");
    }

    void whatDoesNotFitIsListed() {
        const GsdUpdate update = updated({{"Unsigned8 3 0-20", "Unsigned8 3 0-10"},
                                          {"Ext_User_Prm_Data_Ref(0) = 10", ""},
                                          {"\"8 DO 24 V 0.5 A\" 0x20\n3", "\"4 DO\" 0x21\n9"},
                                          {"Sync_Mode_supp = 1", ""},
                                          {"0xB701", "0xB7FF"}});
        QCOMPARE(rulesOf(update.findings), "ident-changed value-lost parameter-lost module-lost mode-lost");
        BW_CONTAINS(textOf(update.findings), "slot 1: \"Input filter (ms)\" cannot be 15 any more, and is now 3.");
        QCOMPARE(bytesOf(update), "10 53 / 03 54 01");
        QVERIFY(!update.station.dp.sync);
    }

    void aStandInAndANewLimitAreListed() {
        QCOMPARE(rulesOf(updated({{"\"8 DO 24 V 0.5 A\" 0x20", "\"1 AO\" 0x60"}, {"Outputs on bus failure", "Invert"}})
                             .findings),
                 "renamed identifiers-changed renamed");
        QCOMPARE(rulesOf(updated({{"Max_Module = 8", "Max_Module = 2"}, {"1.5M_supp = 1", ""}}).findings),
                 "rate-unsupported too-many-modules");
    }

    void aMastersFileIsNotForASlave() {
        const auto refused =
            updateGsd({}, newStation({}, demoGsd("BWVT16.gsd")), makeGsd("m.gsd", gsdTemplate("master")));
        BW_CONTAINS(refused.error().message, "m.gsd describes a master");
    }

    void aRealStationMovesToAnotherLanguage() {
        BW_NEEDS_SHARED();
        const GsdHandle english = loadGsd(sharedPath("gsd/files/si0181aa.gse")).value();
        core::Station station = newStation({}, english);
        for (const int reference : {4, 100, 200}) {
            station.dp.modules.push_back(PluggedModule::from(*english->device.moduleByReference(reference)));
        }
        Project project = newProject();
        const auto update = updateGsd(project, *project.find(project.add(station)),
                                      loadGsd(sharedPath("gsd/files/si0181aa.gsg")).value());
        QCOMPARE(textOf(update->findings), "");
        QCOMPARE(hex(layOut(update->station).userPrm), hex(layOut(station).userPrm));
    }
};

BW_TEST(GsdUpdateTest)

} // namespace bw::test::gsd_update_test

#include "gsd_update_test.moc"
