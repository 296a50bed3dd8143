#include "core/base/json.h"
#include "core/compile/compile.h"
#include "core/edit/fms_connect.h"
#include "tests/support/fms_rig.h"

namespace bw::test::fms_reference_test {

class FmsReferenceTest : public QObject {
    Q_OBJECT

private slots:
    void theSizesAreThoseOfTheSiemensManual() {
        const auto overhead = [](fms::PduClass kind, const fms::Element& body) {
            return encode(fms::Pdu{kind, 1, body}).size() - 20;
        };
        const auto ofWrite = [&](const fms::Variable& variable) {
            return overhead(fms::PduClass::Request, encode(fms::tag::Write, fms::Access{variable, {}, Bytes(20)}));
        };
        QCOMPARE(overhead(fms::PduClass::Response, {fms::tag::Read, false, Bytes(20)}), 4);
        QCOMPARE(ofWrite({100}), 8);
        QCOMPARE(ofWrite({100, 2}), 10);
        QCOMPARE(ofWrite({0, 0, std::string(14, 'a')}), 6 + 14);
        QCOMPARE(ofWrite({0, 0, std::string(15, 'a')}), 7 + 15);
    }

    void siemensPhysicalStatusIsUnderstood() { QCOMPARE(fms::decodeStatus(encode(fms::Status{0, 0x12}))->physical, 2); }

    void objectsAreAddressedByName() {
        FmsRig rig(edited(fmsPair(), "1.client=read,write,by-name 2.server=read,write,by-name"));
        QCOMPARE(rig.verdict(rig.client().write({.name = "Speed"}, {0, 9})), "fine");
        QCOMPARE(hex(rig.finish(rig.client().read({100})).value()), "00 09");
        QCOMPARE(hex(rig.finish(rig.client().read({.name = "Speed   "})).value()), "00 09");
        QCOMPARE(rig.verdict(rig.client().read({.name = "Sped"})), "class 6, code 7");
    }

    void eachEntryReachesTheObjectsOfItsVfd() {
        core::Project project = edited(fmsPair(), "2.0.vfd_pointers=true 2.vfd=5");
        auto& objects = stationAt(project, 2).fms.objects;
        objects.push_back(objects.front());
        objects.back().description.vfd = 5;
        objects.back().value = "5";
        FmsRig rig(project);
        QCOMPARE(hex(rig.finish(rig.client().read({100})).value()), "00 05");
        QCOMPARE(rig.verdict(rig.client().read({200})), "class 6, code 7");
        QCOMPARE(rig.finish(rig.client().getOd())->size(), 1);
    }

    void limitedServicesRefuseReadAndWrite() {
        FmsRig rig(edited(fmsPair(), "2.0.logical_status=2 2.0.physical_status=3"));
        QCOMPARE(rig.finish(rig.client().status())->physical, 3);
        QCOMPARE(rig.verdict(rig.client().read({100})), "class 1, code 0");
        rig.stack(2).setStatus(0, 0);
        QCOMPARE(rig.verdict(rig.client().read({100})), "fine");
    }

    void aMasterIsTheSlaveEnd_data() {
        QTest::addColumn<int>("type");
        QTest::newRow("MSAC") << static_cast<int>(lli::Type::Msac);
        QTest::newRow("MSCY_SI") << static_cast<int>(lli::Type::MscySi);
    }
    void aMasterIsTheSlaveEnd() {
        QFETCH(int, type);
        core::Project project = fmsPair();
        BW_SUCCEEDS(connectStations(project, project.at(1)->id, project.at(2)->id, static_cast<lli::Type>(type),
                                    lli::User::Fms));
        QCOMPARE(core::toText(toJson(compile(project).findings).dump()), "[]");
        FmsRig rig(project);
        QCOMPARE(hex(rig.finish(rig.client(1, 3).read({100})).value()), "00 3D");
        QCOMPARE(hex(rig.finish(rig.client(2, 2).read({100})).value()), "00 3D");
        QCOMPARE(rig.violations(), "");
    }

    void aForeignDirectoryIsReadByItsHeader() {
        fms::Descriptions found;
        for (const char* description :
             {"00 00 01 00 04 00 00 01",                                           // names of 4 letters
              "00 14 07 00 06 02 00 00 00 03 FF FF FF FF 4C 76 6C 20 03 41 42 43", // an extension
              "00 0F 06 02 00 06 02 00 08 04",
              "00 15 09 00 0F 00 00 00 03 52 65 63 20 00 00 00 10 00 00 00 20 00", // two addresses
              "00 16 02 04 00 00 00 00 03 FF FF FF FF 01 00 00 50 72 6F 67 00", "00 17 03 01", "00 18 00"}) {
            QVERIFY2(found.add(bytes(description), true), description);
        }
        QStringList objects;
        for (const fms::Object& object : found.objects()) {
            objects << core::compose("%1 %2 %3", object.index, static_cast<int>(object.kind), object.name);
        }
        QCOMPARE(objects.join('|'), "20 7 Lvl|21 9 Rec|22 2 Prog|23 3 ");
    }

    void aFaultyPduIsDroppedWhileClosedAndAbortsWhileOpen() {
        FmsRig rig(fmsPair());
        rig.inject(bytes("EE 01"));
        rig.runFor(50);
        QCOMPARE(rig.sent("68").size(), 1);
        QCOMPARE(rig.verdict(rig.client().initiate()), "fine");
        rig.inject(bytes("EE 01"));
        rig.runFor(50);
        QCOMPARE(rig.lastClosing(1), "LLI abort 3");
    }
};

BW_TEST(FmsReferenceTest)

} // namespace bw::test::fms_reference_test

#include "fms_reference_test.moc"
