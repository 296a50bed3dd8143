#include "core/compile/compile.h"
#include "core/compile/signals.h"
#include "core/dp/slave_changes.h"
#include "core/explain/diagnosis.h"
#include "core/explain/signal_values.h"
#include "core/formats/project_text.h"
#include "gsd/profisafe.h"
#include "tests/support/plant_rig.h"
#include "tests/support/projects.h"

namespace bw::test::profisafe_test {

class ProfisafeTest : public QObject {
    Q_OBJECT

private slots:
    void theChecksumsAreThoseOfTheFactSheet() {
        QCOMPARE(profisafe::crc16(bytes("31 32 33 34 35 36 37 38 39")), 0xCEA5);
        for (const char* text :
             {"0E 05 01 00 18 00 00 01 00 01 00 96 03 55", "0E 05 01 00 08 40 00 01 00 01 00 96 BB 95",
              "0E 05 01 00 14 00 00 01 00 01 00 6E 0D 66", "0E 05 01 00 14 00 00 01 00 01 00 64 78 3E",
              "0E 05 04 00 08 40 00 01 00 01 00 96 BB 95", "12 05 01 00 08 48 00 01 00 01 00 7D 43 7A 2F DC 42 89"}) {
            Bytes block = bytes(text);
            block.back() = 0;
            profisafe::seal(block);
            QCOMPARE(hex(block), text);
        }
        // Of version 2, with eight bytes of bits and two words each way.
        QCOMPARE(profisafe::crc32(
                     bytes("02 0010 0000 0000 0040 0008 0002 0000 0000 0010 0000 0000 0040 0008 0002 0000 0000")),
                 0xACBA'8293);
    }

    void theVendorsFilesHaveTheirChecksums_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("name");
        QTest::addColumn<int>("description");
        QTest::addColumn<int>("structure");
        QTest::newRow("75x-660") << "B756_P33.GSD" << "75x-660" << 0xBDCE << 0xD79C;
        QTest::newRow("75x-661") << "B756_P33.GSD" << "75x-661" << 0x0EDA << 0xD79C;
        QTest::newRow("0951") << "LENZ0951.GSD" << "Safety" << 0xF02D << 0xBB1B;
        QTest::newRow("E84D") << "LENZE84D.gse" << "Safety" << 0x4883 << 0xBB1B;
        QTest::newRow("8158") << "SI028158.gsd" << "PROFIsafe" << 0xA01D << 0x1607;
        QTest::newRow("814E") << "si01814E.GSD" << "F-Link" << 0x6E13 << 0x1DBC;
    }
    void theVendorsFilesHaveTheirChecksums() {
        BW_NEEDS_SHARED();
        QFETCH(const QString, file);
        QFETCH(const QString, name);
        const core::GsdHandle gsd = vendorGsd(file);
        const auto module = std::ranges::find_if(gsd->device.modules, [&](const gsd::Module& known) {
            return !known.safetyPrm.empty() && core::toText(known.name).contains(name);
        });
        QVERIFY(module != gsd->device.modules.end());
        QTEST(static_cast<int>(descriptionCrcOf(gsd->device, *module).value), "description");
        QTEST(static_cast<int>(ioStructureCrcOf(*module)->value), "structure");
        QVERIFY(hasFittingDefaultCrc(gsd->device, *module));
        QCOMPARE(rulesOf(gsd->errors), "");

        QByteArray changed = gsd->content;
        BW_CONTAINS(rulesOf(core::makeGsd(file, changed.replace("\"F_WD_Time\"", "\"F_WD_Tame\""))->errors),
                    "f-description-crc");
    }

    void aChangedIdentifierOrDefaultIsNoticed() {
        const QByteArray text = safetyGsd()->content;
        QVERIFY(!rulesOf(safetyGsd()->errors).contains("f-"));
        BW_CONTAINS(rulesOf(core::makeGsd("f.gsd", QByteArray(text).replace("0x84,0x84", "0x85,0x84"))->errors),
                    "f-io-crc");
        const auto doubtful = core::makeGsd("f.gsd", QByteArray(text).replace("0xBB95", "0xBB96"));
        BW_CONTAINS(rulesOf(compile(projectWith(doubtful, {"Safe"})).findings), "f-crc-doubtful");
    }

    void theCrcFollowsTheParametersAndAddressesMayNotRepeat() {
        core::Project project = projectWith(safetyGsd(), {"Plain", "Safe", "Safe"});
        BW_CONTAINS(textOf(compile(project).findings), "slot 2: its F_Dest_Add, 1, is also that of station 3, slot 1");
        project.stations.back().dp.modules[2].parameters["F_Dest_Add"] = 200;
        const core::Compiled compiled = compile(project);
        QVERIFY(!hasErrors(compiled.findings));
        const core::SlaveLayout& layout = compiled.slaves.front().layout;
        BW_CONTAINS(hex(layout.userPrm),
                    "77 0E 05 02 00 08 40 00 01 00 01 00 96 BB 95 77 0E 05 03 00 08 40 00 01 00 C8 00 96");
        QVERIFY(layout.modules[2].safety->hasRightCrc);
    }

    void anFModuleStartsPassivatedAndGetsOnlyZeros() {
        const core::Project project = projectWith(safetyGsd(), {"Safe", "Plain"});
        PlantRig rig(project);
        rig.start();
        QVERIFY(rig.reaches(3, core::SlaveState::DataExchange));
        const core::IoRange inputs = compile(project).addresses.front();
        QCOMPARE(valueOf(signalsOf(project, inputs).back(), rig.view().at(3)->inputs)->text(), "16 (passivated)");

        BW_SUCCEEDS(rig.finish(rig.run().arm()));
        BW_SUCCEEDS(rig.finish(rig.run().write({Address(3), 5, {0xFF}}, project)));
        BW_CONTAINS(rig.finish(rig.run().write({Address(3), 4, {1}}, project)).error().message, "no F-host");
        BW_SUCCEEDS(rig.end());
        BW_CONTAINS(rig.finish(exchangeData(Address(3), {.outputs = {1}}, &project)).error().message, "no F-host");

        // Nor does the lack of its GSD file open a way.
        core::Project raw = rawProject("3:C48484050A050A20");
        raw.stations.back().dp.userPrm = layOut(project.stations.back()).userPrm;
        BW_CONTAINS(rig.finish(exchangeData(Address(3), {.outputs = {1}}, &raw)).error().message, "no F-host");
    }

    void aWrongAddressIsPutIntoWords() {
        const core::Project plant = projectWith(safetyGsd(), {"Plain", "Safe"});
        core::Project plan = plant;
        plan.stations.back().dp.modules[1].parameters["F_Dest_Add"] = 7;
        PlantRig rig(plant, plan);
        BW_CONTAINS(textOf(rig.runCycles(3).findings()),
                    "Slot 1 (Safe): PROFIsafe diagnosis 64: F_Dest_Add is not the address");
        for (std::uint8_t code = 64; code <= 79; ++code) {
            const dp::Diagnosis diagnosis{.ident = 0x1234, .extended = {5, 0x81, 2, 1, code}};
            BW_CONTAINS(rulesOf(explainDiagnosis(3, diagnosis, plant.at(3))), "profisafe-diagnosis");
            QVERIFY(!rulesOf(core::explainDiagnosis(3, diagnosis, nullptr)).contains("profisafe"));
        }
    }

    void theOrdinaryPlantRunsWithItsSafeDrive() {
        BW_NEEDS_SHARED();
        core::Project project = core::readProjectText(sharedPath("examples/twelve.json"))->project;
        project.find(project.at(9)->id)->dp.active = true;
        const core::PlantView view = PlantRig(project).runCycles(3);
        QCOMPARE(std::ranges::count(view.slaves, core::SlaveState::DataExchange, &core::SlaveView::state), 11);
        QCOMPARE(textOf(view.findings()), "");
    }
};

BW_TEST(ProfisafeTest)

} // namespace bw::test::profisafe_test

#include "profisafe_test.moc"
