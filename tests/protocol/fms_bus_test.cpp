#include "core/compile/fms_checks.h"
#include "core/edit/fms_connect.h"
#include "core/edit/fms_fixes.h"
#include "core/model/fms_fields.h"
#include "tests/support/fms_rig.h"
#include "tests/support/projects.h"

namespace bw::test::fms_bus_test {
namespace {

using enum fms::Indication::Kind;
using fms::DataType;

void addConnection(core::Project& project, lli::Type type) {
    QVERIFY(connectStations(project, project.at(1)->id, project.at(2)->id, type, lli::User::Fms).has_value());
}

void addEntry(core::Station& station, const core::Given& given) {
    station.fms.crl.entries.push_back(entryFrom(given, station, {}));
}

} // namespace

class FmsBusTest : public QObject {
    Q_OBJECT

private slots:
    void aMismatchIsFoundOfflineAndFailsOnTheBus_data() {
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("changes");
        QTest::addColumn<QString>("rule");
        QTest::addColumn<QString>("verdict");
        for (const char* type : {"MMAC", "MSAC"}) {
            const auto row = [&](const char* name) -> QTestData& { return QTest::addRow("%s %s", type, name) << type; };
            row("a, our remote SAP") << "1.remote_sap=9" << "sap-mismatch" << "FDL abort 3";
            row("a, its remote SAP") << "2.remote_sap=9" << "sap-mismatch" << "FDL abort 3";
            row("b, our remote address") << "1.remote_address=9" << "address-mismatch" << "FDL abort 17";
            row("b, its remote address") << "2.remote_address=9" << "address-mismatch" << "FDL abort 3";
            row("c, SCC") << "1.scc=2" << "counter-mismatch" << "LLI abort 0";
            row("c, SAC") << "1.sac=1" << "counter-mismatch" << "LLI abort 0";
            row("d") << "2.control_interval_ms=1000" << "interval-mismatch" << "LLI abort 0";
            row("f, ours") << "2.pdu_receive=100" << "pdu-mismatch" << "initiate error 1";
            row("f, its") << "1.pdu_receive=100" << "pdu-mismatch" << "initiate error 1";
            row("g") << "2.server=read" << "service-mismatch" << "initiate error 2";
            row("profile") << "1.profile=5 2.profile=6" << "profile-mismatch" << "initiate error 6";
        }
        QTest::newRow("e") << "MSAC" << "2.type=MSAC_SI" << "type-mismatch" << "LLI abort 0";
        QTest::newRow("g, the other way") << "MMAC" << "1.server=read" << "service-mismatch" << "initiate error 2";
    }
    void aMismatchIsFoundOfflineAndFailsOnTheBus() {
        QFETCH(QString, type);
        QFETCH(QString, changes);
        core::Project project = edited(fmsPair(type), changes);
        const core::Findings findings = checkFms(project);
        QTEST(rulesOf(findings), "rule");
        for (const char* entry : {"tation 1 (FMS master), CREF 2", "tation 2 ("}) {
            BW_CONTAINS(findings.front().message, entry);
        }
        FmsRig rig(project);
        QTEST(rig.verdict(rig.client().read({100})), "verdict");

        QVERIFY(applyFix(project, findings.front()));
        QCOMPARE(textOf(checkFms(project)), "");
        FmsRig mended(project);
        QCOMPARE(mended.verdict(mended.client().read({100})), "fine");
    }

    void aServerMayOfferMoreThanItsClientAsks() {
        const core::Project project = edited(fmsPair("MSAC"), "2.rcc=4 1.pdu_send=32 1.client=read");
        QCOMPARE(textOf(checkFms(project)), "");
        FmsRig rig(project);
        QCOMPARE(rig.verdict(rig.client().read({100})), "fine");
    }

    void thePublishedEntriesWork() {
        core::Project project = fmsPair("MSAC");
        core::Station& master = project.stations.front();
        core::Station& slave = project.stations.back();
        master.fms.crl.entries.clear();
        slave.fms.crl.entries.clear();
        slave.address = 8;
        for (const auto& [type, sap, server] : {std::tuple("MSCY", "20", "read"), std::tuple("MSCY", "21", "write"),
                                                std::tuple("MSCY_SI", "22", "read")}) {
            const bool events = QString(type) == "MSCY_SI";
            addEntry(slave, {{"type", type},
                             {"attribute", "O"},
                             {"local_sap", sap},
                             {"remote_address", "all"},
                             {"remote_sap", "all"},
                             {"sac", events ? "1" : "0"},
                             {"control_interval_ms", "30000"},
                             {"pdu_send_high", events ? "241" : "0"},
                             {"client", events ? "event-notification" : "none"},
                             {"server", server}});
            lli::Entry ours = counterpartOf({&slave, &slave.fms.crl.entries.back()}, master);
            ours.localSap = lli::kNil;
            master.fms.crl.entries.push_back(ours);
        }
        // The one for SEW's drive, which is the master's.
        addEntry(master, {{"type", "MSAC"},
                          {"local_sap", "nil"},
                          {"remote_sap", "25"},
                          {"remote_address", "8"},
                          {"client", "get-od-long, read, write, phys-read, phys-write"}});
        slave.fms.crl.entries.push_back(counterpartOf({&master, &master.fms.crl.entries.back()}, slave));
        QCOMPARE(textOf(checkFms(project)), "");

        FmsRig rig(project);
        QCOMPARE(rig.verdict(rig.client(1, 3).write({100}, bytes("12 34"))), "fine");
        for (const int cref : {2, 4, 5}) {
            QCOMPARE(hex(rig.finish(rig.client(1, cref).read({100})).value()), "12 34");
        }
        rig.log.clear();
        QCOMPARE(rig.verdict(rig.client(8, 4).notify(400, 3, bytes("07"))), "fine");
        QCOMPARE(rig.heard(1, Event).at(0).number, 3);
        QCOMPARE(rig.log.filter(QRegularExpression("^68 .. .. 68 01 88 0A 16")).size(), 1); // DH, from SAP 22 to NIL
    }

    void theServerMakesTheManualsChecks() {
        core::Project project = edited(fmsPair(), "2.pdu_send=20");
        stationAt(project, 2).fms.objects[2].description.protection.all = fms::MayRead;
        FmsRig rig(project);
        const fms::Client client = rig.client();
        QCOMPARE(rig.verdict(client.read({101})), "class 6, code 7");
        QCOMPARE(rig.verdict(client.read({200, 11})), "class 6, code 5");
        QCOMPARE(rig.verdict(client.read({100, 1})), "class 6, code 5");
        QCOMPARE(rig.verdict(client.write({100}, bytes("01"))), "class 6, code 8");
        QCOMPARE(rig.verdict(client.write({300, 1}, bytes("01"))), "class 6, code 3");
        QCOMPARE(rig.verdict(client.read({400})), "class 6, code 6");
        QCOMPARE(rig.verdict(client.read({200})), "class 5, code 2");
        QCOMPARE(rig.verdict(client.write({200}, Bytes(234))), "error 0x45");
        QCOMPARE(rig.verdict(client.report({100}, {})), "error 0x46");
        QCOMPARE(rig.verdict(client.send({})), "error 0x9B");
        QCOMPARE(rig.verdict(rig.client(1, 9).status()), "error 0x97");
        QCOMPARE(hex(rig.finish(client.read({300, 2})).value()), "41 AC 00 00");
        QCOMPARE(rig.heard(1, Opened).size(), 1);
    }

    void statusIdentityAndDirectoryAreServed() {
        for (const bool longForm : {true, false}) {
            const core::Project project = edited(fmsPair("MSAC"), longForm ? "2.pdu_send=40" : "1.client=read");
            FmsRig rig(project);
            QVERIFY(rig.finish(rig.client().status()).value() == fms::Status());
            QCOMPARE(rig.finish(rig.client().identify()).value().model, "FMS slave");
            const auto objects = rig.finish(rig.client().getOd()).value();
            QCOMPARE(objects.size(), 4);
            QCOMPARE(objects[0].name, longForm ? "Speed" : "");
            QCOMPARE(lengthOf(rig.finish(rig.client().getOd(300)).value().at(0).layout()), 9);
        }
    }

    void aPasswordOpensOneConnection() {
        core::Project project = fmsPair();
        addConnection(project, lli::Type::Mmac);
        stationAt(project, 2).fms.objects[0].description.protection = {fms::NoRights, fms::MayRead, fms::AllRights,
                                                                       0x02, 7};
        project = edited(project, "1.0.password=7");
        QCOMPARE(rulesOf(checkFms(project)), "password-doubled");
        FmsRig rig(project);
        QCOMPARE(rig.verdict(rig.client().write({100}, bytes("00 01"))), "fine");
        QCOMPARE(rig.verdict(rig.client(1, 3).read({100})), "initiate error 5");

        FmsRig byGroup(edited(project, "1.3.password=0 1.3.access_groups=2"));
        QCOMPARE(byGroup.verdict(byGroup.client(1, 3).read({100})), "fine");
        QCOMPARE(byGroup.verdict(byGroup.client(1, 3).write({100}, bytes("00 01"))), "class 6, code 3");
    }

    void aMalformedPduAbortsItsConnectionAndNothingElse_data() {
        QTest::addColumn<QString>("pdu");
        QTest::addColumn<QString>("verdict");
        QTest::newRow("unknown LLI header") << "7F" << "LLI abort 3";
        QTest::newRow("abort without a reason") << "04" << "LLI abort 3";
        QTest::newRow("answer to nothing") << "06 A2 01 30" << "LLI abort 6";
        QTest::newRow("stray acknowledgement") << "08" << "LLI abort 4";
        QTest::newRow("report without RAC") << "07 C2 00 82 02 00 64 41 00" << "LLI abort 5";
        QTest::newRow("second call") << "01" << "LLI abort 2";
        QTest::newRow("empty request") << "05" << "FMS abort 2";
        QTest::newRow("cut short") << "05 92 01 A1 02 00" << "FMS abort 2";
        QTest::newRow("octets left over") << "05 92 01 A1 02 00 64 00" << "FMS abort 2";
        QTest::newRow("length beyond the end") << "05 92 01 B2 02 00 64 4F F0 01" << "FMS abort 2";
        QTest::newRow("write without data") << "05 92 01 B1 02 00 64" << "FMS abort 2";
        QTest::newRow("unknown service") << "05 92 01 70 17" << "FMS abort 6";
        QTest::newRow("initiate as a request") << "05 E2 00 00" << "FMS abort 9";
    }
    void aMalformedPduAbortsItsConnectionAndNothingElse() {
        QFETCH(QString, pdu);
        for (const auto& [name, type] : {std::pair("MMAC", lli::Type::Mmac), std::pair("MSAC_SI", lli::Type::MsacSi)}) {
            core::Project project = fmsPair(name);
            addConnection(project, type);
            FmsRig rig(project);
            QCOMPARE(rig.verdict(rig.client(1, 2).initiate()) + rig.verdict(rig.client(1, 3).initiate()), "finefine");
            rig.inject(bytes(pdu.toStdString()));
            rig.runFor(20);
            QTEST(rig.lastClosing(2), "verdict");
            QVERIFY(!rig.isOpen(2, 2) && rig.isOpen(2, 3) && rig.isOpen(1, 3));
            QCOMPARE(hex(rig.finish(rig.client(1, 3).read({100})).value()), "00 3D");
        }
    }

    void randomPdusLeaveTheStationWorking() {
        std::mt19937 random(7);
        FmsRig rig(edited(fmsPair(), "2.rac=2 2.server=read,write,report,event,get-od"));
        for (int round = 0; round < 400; ++round) {
            static_cast<void>(rig.finish(rig.client().initiate()));
            Bytes pdu = bytes(round % 2 == 0 ? "05 92 01 A2 02 00 C8 31 02" : "07 C2 00 A3 02 01 90 51 01 41 07");
            pdu[random() % pdu.size()] = static_cast<std::uint8_t>(random() % (round % 3 == 0 ? 16 : 256));
            rig.inject(pdu, round % 7 == 0);
            rig.runFor(5);
        }
        rig.client().abort();
        rig.runFor(20);
        QCOMPARE(hex(rig.finish(rig.client().read({100})).value()), "00 3D");
    }

    void aRejectStandsInForTheAnswer() {
        for (const auto& [code, verdict] :
             {std::pair(5, "error 0x45"), std::pair(0, "error 0x47"), std::pair(2, "FMS abort 2")}) {
            FmsRig rig(fmsPair());
            QCOMPARE(rig.verdict(rig.client(2).initiate()), "fine");
            rig.masters.front().responder().activate(
                Sap(2), {fdl::Service::Sda, [](const fdl::Frame&) { return fdl::Reply{fdl::Status::OK}; }});
            auto job = rig.client(2).read({100});
            rig.inject(lli::encode({}, lli::Header::Response,
                                   encode(fms::Pdu{fms::PduClass::Reject, 0, encode(fms::Reject{1, 2, code})})));
            QCOMPARE(rig.verdict(job), verdict);
        }
    }

    void automaticInitiateGoesRoundTheClosedConnections() {
        core::Project project = fmsPair("MSAC");
        addConnection(project, lli::Type::Msac);
        FmsRig rig(edited(project, "1.0.auto_initiate_ms=1000 1.0.auto_initiate_gap_ms=200"));
        rig.runFor(100);
        QVERIFY(rig.isOpen(1, 2) && !rig.isOpen(1, 3));
        rig.runFor(200);
        QVERIFY(rig.isOpen(1, 3));
        rig.client().abort();
        rig.runFor(800);
        QVERIFY(!rig.isOpen(1, 2));
        rig.runFor(200);
        QVERIFY(rig.isOpen(1, 2));
    }

    void outsideTheRingAJobWaitsOrIsRefused() {
        for (const bool waitForRing : {false, true}) {
            FmsRig rig(edited(fmsPair("MSAC"), waitForRing ? "1.0.wait_for_ring=true" : ""));
            rig.masters.front().halt();
            rig.masters.front().join();
            QCOMPARE(rig.verdict(rig.client().read({100})), waitForRing ? "error 0x87" : "fine");
        }
    }

    void fdlDefinedHasTheManualsHeader() {
        FmsRig rig(fmsPair("MMAC", "fdl-defined"));
        const fms::Client client = rig.client();
        QCOMPARE(hex(rig.finish(client.access({200, {8, 2}, DataType::UInt16}, {})).value()), "00 00 02 01");
        QCOMPARE(rig.log.filter("02 02 02 00 C8 00 08 02 06 01 ").size(), 1);
        QCOMPARE(rig.log.filter("02 02 02 00 C8 00 08 02 06 41 00 00 02 01 ").size(), 1);
        QCOMPARE(rig.verdict(client.access({201, {0, 1}, DataType::UInt16}, bytes("00 01"))), "class 6, code 7");
        QCOMPARE(rig.log.filter("02 02 02 00 C9 00 00 01 FF 42 06 07 00 00 ").size(), 1);
        QCOMPARE(rig.verdict(client.access({200, {9, 2}, DataType::UInt16}, {})), "class 6, code 5");
        QCOMPARE(rig.verdict(client.access({200, {0, 1}, DataType::Float}, {})), "class 6, code 8");

        auto first = client.access({100, {0, 1}, DataType::UInt16}, {});
        QCOMPARE(rig.verdict(client.access({100, {0, 1}, DataType::UInt16}, {})), "error 0x50");
        QCOMPARE(rig.verdict(first), "fine");
    }

    void fdlTransparentSendsNothingButTheData() {
        FmsRig rig(edited(fmsPair("MMAC", "fdl-transparent"), "2.pdu_receive=4"));
        QCOMPARE(rig.verdict(rig.client().send(bytes("CA FE"))), "fine");
        QCOMPARE(rig.sent("68 07 07 68 82 81 63 02 02 CA FE").size(), 1);
        QCOMPARE(rig.verdict(rig.client().send(Bytes(5))), "error 0x62");
        rig.unplug(2);
        QCOMPARE(rig.verdict(rig.client().send(Bytes(1))), "error 0x71");
    }
};

BW_TEST(FmsBusTest)

} // namespace bw::test::fms_bus_test

#include "fms_bus_test.moc"
