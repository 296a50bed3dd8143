#include "core/compile/compile.h"
#include "core/compile/fms_checks.h"
#include "core/compile/fms_setup.h"
#include "core/edit/fms_connect.h"
#include "core/edit/fms_fixes.h"
#include "core/explain/error_table.h"
#include "core/model/fms_fields.h"
#include "tests/support/fms_rig.h"
#include "tests/support/projects.h"

namespace bw::test::fms_checks_test {

using namespace core;

class FmsChecksTest : public QObject {
    Q_OBJECT

private slots:
    void anEntryBreaksARule_data() {
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("changes");
        QTest::addColumn<QString>("rule");
        // The numbers are those of the LLI task's start errors.
        QTest::newRow("4") << "MSCY" << "1.user=fdl-defined 2.user=fdl-defined" << "user-type";
        QTest::newRow("8") << "BRCT" << "2.local_sap=5" << "broadcast-sap";
        QTest::newRow("11, master") << "MMAC" << "1.0.poll_sap=2" << "poll-sap";
        QTest::newRow("11, slave") << "MSAC" << "2.local_sap=58 1.remote_sap=58" << "poll-sap";
        QTest::newRow("11, not the poll SAP") << "MSAC" << "1.0.poll_sap=40" << "poll-sap";
        QTest::newRow("18") << "MMAC" << "1.rcc=4" << "vendor-limit";
        QTest::newRow("19") << "MMAC" << "1.local_sap=64" << "crl-range";
        QTest::newRow("22, RCC") << "MSAC" << "1.rcc=1" << "counter-type";
        QTest::newRow("22, RAC") << "MSAC" << "1.rac=1" << "counter-type";
        QTest::newRow("23, SCC") << "MSAC" << "2.scc=1" << "counter-type";
        QTest::newRow("23, SAC") << "MSAC" << "2.sac=1" << "counter-type";
        QTest::newRow("24, MSCY") << "MSCY" << "1.scc=1 2.rcc=1" << "counter-type";
        QTest::newRow("24, MULT") << "MULT" << "2.rac=1" << "counter-type";
        QTest::newRow("25, SAP") << "BRCT" << "2.remote_sap=63" << "broadcast-remote";
        QTest::newRow("25, address") << "BRCT" << "2.remote_address=127" << "broadcast-remote";
        QTest::newRow("26") << "BRCT" << "1.remote_address=2" << "broadcast-remote";
        QTest::newRow("28") << "MMAC" << "1.remote_sap=70" << "crl-range";
        QTest::newRow("28, 63") << "MMAC" << "1.remote_sap=63" << "remote-sap";
        QTest::newRow("29") << "MMAC" << "1.remote_address=130" << "crl-range";
        QTest::newRow("29, own") << "MMAC" << "1.remote_address=1" << "remote-address";
        QTest::newRow("all, but not open") << "MSAC" << "2.remote_address=all" << "remote-address";
        QTest::newRow("PDU") << "MMAC" << "1.pdu_receive=242" << "crl-range";
        QTest::newRow("MMAC on a slave") << "MSAC" << "2.type=MMAC" << "type-station";
        QTest::newRow("MSAC between masters") << "MMAC" << "1.type=MSAC 2.type=MSAC" << "type-station";
        QTest::newRow("open master") << "MSAC" << "1.attribute=O" << "attribute-type";
        QTest::newRow("both only call") << "MMAC" << "1.attribute=I 2.attribute=I" << "attribute-mismatch";
        QTest::newRow("both only wait") << "MMAC" << "1.attribute=O 2.attribute=O" << "attribute-mismatch";
        QTest::newRow("users") << "MMAC" << "1.user=fdl-transparent" << "user-mismatch";
        QTest::newRow("management's CREF") << "MMAC" << "1.cref=1" << "cref-management";
        QTest::newRow("management's SAP") << "MMAC" << "1.local_sap=1 2.remote_sap=1" << "sap-doubled";
        QTest::newRow("gap") << "MMAC" << "1.cref=7" << "cref-gap";
        QTest::newRow("symbol") << "MMAC" << "1.0.symbol_length=2 1.symbol=abc" << "symbol-long";
        QTest::newRow("read by broadcast") << "BRCT" << "1.client=read" << "service-type";
        QTest::newRow("no room") << "MMAC" << "1.scc=0" << "counter-zero";
        QTest::newRow("multicast too long") << "MULT" << "2.pdu_receive=10" << "pdu-mismatch";
    }
    void anEntryBreaksARule() {
        QFETCH(QString, type);
        QFETCH(QString, changes);
        QFETCH(QString, rule);
        Project project = edited(fmsPair(type), changes);
        BW_CONTAINS(rulesOf(checkFms(project)), rule);
        applyFixes(project);
        QVERIFY2(!hasErrors(checkFms(project)), qPrintable(textOf(checkFms(project))));
    }

    void theFixIsTheOneChangeThatWasWrong_data() {
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("changes");
        QTest::newRow("the master's type") << "MSAC" << "1.type=MSCY";
        QTest::newRow("the slave's type") << "MSAC" << "2.type=MSCY";
        QTest::newRow("the type between masters") << "MMAC" << "1.type=MSCY";
        QTest::newRow("the poll SAP") << "MSAC" << "1.local_sap=10";
        QTest::newRow("more than the slave takes") << "MSAC" << "1.pdu_send_high=241 1.sac=1";
        QTest::newRow("a receiver's SAP") << "MULT" << "2.local_sap=21";
    }
    void theFixIsTheOneChangeThatWasWrong() {
        QFETCH(QString, type);
        QFETCH(QString, changes);
        Project project = edited(fmsPair(type), changes);
        const Findings fixed = applyFixes(project);
        QVERIFY2(project == fmsPair(type), qPrintable(textOf(fixed)));
    }

    void theManagementConnectionIsNoPartnerForFms() {
        Project project = fmsPair("MSAC");
        lli::Entry lone = project.at(1)->fms.crl.entries.front();
        lone.cref = lone.remoteSap = 3;
        stationAt(project, 1).fms.crl.entries.push_back(lone);
        QCOMPARE(rulesOf(applyFixes(project)), "partner-missing");
    }

    void aLongCrlIsOnlyAVendorsLimit() {
        Project project = fmsPair();
        for (int more = 0; more < 32; ++more) {
            QVERIFY(connectStations(project, project.at(1)->id, project.at(2)->id, lli::Type::Mmac, lli::User::Fms)
                        .has_value());
        }
        QCOMPARE(rulesOf(checkFms(project)), "vendor-limit vendor-limit");
    }

    void aMissingEntryCanBeAdded() {
        Project project = fmsPair("MSAC_SI");
        const Project whole = project;
        stationAt(project, 2).fms.crl.entries.clear();
        QCOMPARE(rulesOf(applyFixes(project)), "partner-missing");
        QVERIFY(project == whole);
        project.stations.pop_back();
        QCOMPARE(rulesOf(checkFms(project)), "partner-unknown");
        QVERIFY(!hasErrors(checkFms(project)));
    }

    void dpKeepsItsSapsOnAStationThatSpeaksBoth() {
        Project project = edited(fmsPair("MSAC"), "2.local_sap=54 1.remote_sap=54");
        stationAt(project, 1).kind = StationKind::DpMaster;
        stationAt(project, 2).kind = StationKind::DpSlave;
        QCOMPARE(rulesOf(checkFms(project)), "sap-dp"); // a master has 54 to 62, a slave 55 to 62
        project = edited(project, "2.local_sap=nil 1.remote_sap=nil");
        QCOMPARE(rulesOf(applyFixes(project)), "sap-dp sap-dp");
        QCOMPARE(textOf(checkFms(project)), "");
        project = edited(project, "2.local_sap=51 1.remote_sap=51");
        QCOMPARE(textOf(checkFms(project)), "");
        stationAt(project, 2).dp.dpv1 = true;
        QCOMPARE(rulesOf(checkFms(project)), "sap-dp");
    }

    void whateverIsConnectedChecksClean() {
        std::mt19937 random(3);
        Project project;
        for (const auto kind : {StationKind::DpMaster, StationKind::FmsMaster, StationKind::FmsMaster,
                                StationKind::DpSlave, StationKind::FmsSlave}) {
            project.add({.address = project.freeAddress(1), .kind = kind});
        }
        constexpr std::array kTypes{0, 0, 1, 3, 5, 7, 8, 10};
        int made = 0;
        for (int round = 0; round < 250; ++round) {
            const Project before = project;
            const auto any = [&] { return project.stations[random() % project.stations.size()].id; };
            const auto user = static_cast<lli::User>(round % 3 == 0 ? random() % 4 : 0);
            const bool worked = connectStations(project, any(), any(),
                                                static_cast<lli::Type>(kTypes.at(random() % kTypes.size())), user)
                                    .has_value();
            made += worked ? 1 : 0;
            QCOMPARE(project != before, worked);
            Findings findings = checkFms(project);
            std::erase_if(findings, [](const Finding& finding) { return finding.rule == Rule::VendorLimit; });
            QCOMPARE(textOf(findings), "");
        }
        QVERIFY(made > 50);
    }

    void entriesFollowTheirPartnersAddress() {
        Project project = fmsPair();
        for (const int address : {1, 12}) { // as it is typed, by way of the other's address
            project.setAddress(project.stations.back().id, address);
        }
        QCOMPARE(textOf(checkFms(project)), "");
    }

    void anObjectBreaksARule_data() {
        QTest::addColumn<QString>("given");
        QTest::addColumn<QString>("rules");
        QTest::newRow("a type's index") << "index=14" << "object-range";
        QTest::newRow("doubled") << "index=100" << "object-doubled";
        QTest::newRow("no elements") << "kind=array count=-1" << "object-range";
        QTest::newRow("no fields") << "kind=record" << "object-range";
        QTest::newRow("length") << "type=time-of-day length=5" << "object-length";
        QTest::newRow("value") << "type=int8 value=128" << "object-value";
        QTest::newRow("too many values") << "count=2 value=1;2;3" << "object-value";
        QTest::newRow("long") << "count=117" << "object-long";
        QTest::newRow("name") << "name=" + QString(33, 'x') << "object-name";
        QTest::newRow("password") << "password=3" << "rights-unused";
    }
    void anObjectBreaksARule() {
        QFETCH(QString, given);
        Given texts;
        for (const QString& part : given.split(' ')) {
            texts[part.section('=', 0, 0)] = part.section('=', 1);
        }
        Project project = fmsPair();
        core::Station& station = stationAt(project, 2);
        station.fms.objects.push_back(objectFrom(texts, station, {}));
        QTEST(rulesOf(checkFms(project)), "rules");
        QVERIFY(setupOf(station).objects.size() >= 4);
    }

    void aMixedBusGetsTheStandardsSlowerDefaults() {
        Project project = fmsPair();
        QCOMPARE(compile(project).bus.parameters.slotTime, 200_bits);
        project.add({.address = 5, .kind = StationKind::DpMaster});
        project.add({.address = 6, .dp = {.ident = 1, .cfg = {0x10}}});
        for (const auto& [rate, expected] :
             {std::pair(BaudRate::K9_6, "125 30 60 1"), std::pair(BaudRate::K19_2, "250 60 120 1"),
              std::pair(BaudRate::K93_75, "600 125 250 1"), std::pair(BaudRate::K187_5, "1500 250 500 1"),
              std::pair(BaudRate::M1_5, "300 255 256 10"), std::pair(BaudRate::K500, "3500 255 1000 1")}) {
            project.rate = rate;
            const fdl::Parameters bus = compile(project).bus.parameters;
            QCOMPARE(compose("%1 %2 %3 %4", bus.slotTime.bits, bus.minTsdr.bits, bus.maxTsdr.bits, bus.gapFactor),
                     expected);
            QCOMPARE(textOf(compile(project).findings), "");
        }
        // A token takes 255 + 33 bits, a GAP poll 66 + 3500, the slave 255 + 66 + 1000 + 110, and TADD is
        // (255 + 3500 + 5610) × 2.
        const BusTiming timing = compile(project).bus;
        QCOMPARE(timing.parametersFor(*project.at(1)).targetRotation.bits, 3 * 3854 + 1431 + 18'730);
        QCOMPARE(timing.parametersFor(*project.at(5)).targetRotation.bits,
                 (3854 + 1431) + (3 * 3854 + 1431 + 18'730) + 18'730);
    }

    void everyNumberOfTheManualHasAMeaningAndACure() {
        const auto codes = [](ErrorGroup group) {
            QStringList found;
            for (const ErrorText& error : errorTable()) {
                found += error.group == group && qstrlen(error.meaning) > 0 && qstrlen(error.cure) > 0
                             ? QStringList{toText(error.code)}
                             : QStringList();
            }
            return found.join(' ');
        };
        const auto runs = [](std::initializer_list<std::pair<int, int>> spans) {
            QStringList all;
            for (const auto& [first, last] : spans) {
                for (int code = first; code <= last; ++code) {
                    all << toText(code);
                }
            }
            return all.join(' ');
        };
        QCOMPARE(codes(ErrorGroup::Number), runs({{0, 0},
                                                  {66, 74},
                                                  {80, 80},
                                                  {85, 86},
                                                  {96, 100},
                                                  {104, 106},
                                                  {108, 109},
                                                  {112, 124},
                                                  {128, 129},
                                                  {135, 138},
                                                  {140, 152},
                                                  {154, 157},
                                                  {160, 166},
                                                  {176, 178},
                                                  {193, 194},
                                                  {196, 196},
                                                  {198, 198}}));
        QCOMPARE(codes(ErrorGroup::Initiate), runs({{0, 6}}));
        QCOMPARE(
            codes(ErrorGroup::Service),
            runs({{100, 100}, {200, 201}, {300, 303}, {400, 401}, {500, 505}, {600, 609}, {700, 706}, {800, 800}}));
        QCOMPARE(codes(ErrorGroup::UserAbort), runs({{0, 5}}));
        QCOMPARE(codes(ErrorGroup::FmsAbort), runs({{0, 12}}));
        QCOMPARE(codes(ErrorGroup::LliAbort), runs({{0, 27}}));
        QCOMPARE(codes(ErrorGroup::FdlAbort), runs({{0, 4}, {12, 13}, {16, 21}}));
        QCOMPARE(codes(ErrorGroup::FdlStart), "17 19 20 21 22 23");
        QCOMPARE(codes(ErrorGroup::LliStart), "4 8 11 13 18 19 20 22 23 24 25 26 28 29");
        QCOMPARE(codes(ErrorGroup::AliStart), runs({{128, 131}}));
    }
};

BW_TEST(FmsChecksTest)

} // namespace bw::test::fms_checks_test

#include "fms_checks_test.moc"
