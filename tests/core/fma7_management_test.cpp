#include "core/compile/crl_as_read.h"
#include "core/fma7/services.h"
#include "core/fms/own_agent.h"
#include "core/fms/stand_in.h"
#include "protocol/fma7/agent.h"
#include "protocol/fma7/characteristics.h"
#include "tests/support/fms_rig.h"
#include "tests/support/online_rig.h"
#include "tests/support/projects.h"

namespace bw::test::fma7_management_test {
namespace {

using namespace std::chrono_literals;
using core::StationReport;
using fma7::Variable;

constexpr Address kUs(0);
constexpr Address kPartner(2);

QString shown(Variable variable, const core::Result<Bytes>& value) {
    return value ? core::valueText(variable, *value) : value.error().message;
}

QString get(OnlineRig& rig, Address station, Variable variable) {
    return shown(variable, rig.finish(readVariable(rig.online(), station, variable)));
}

QString set(OnlineRig& rig, Address station, Variable variable, const QString& text) {
    const auto change = setVariable(station, variable, text, rig.connection());
    return change ? shown(variable, rig.finish(change.value())) : change.error().message;
}

/// The responder's CREF 1, spelled out so that it can be edited.
core::Project withOwnManagementEntry(const QString& type, const QString& changes) {
    core::Project project = fmsPair(type);
    auto& entries = stationAt(project, 2).fms.crl.entries;
    entries.insert(entries.begin(), lli::managementEntry(type == "MMAC"));
    return edited(project, changes);
}

} // namespace

class Fma7ManagementTest : public QObject {
    Q_OBJECT

private slots:
    void everythingIsReadOverTheDefaultConnection_data() {
        QTest::addColumn<QString>("type");
        QTest::newRow("a master") << "MMAC";
        QTest::newRow("a slave") << "MSAC";
    }
    void everythingIsReadOverTheDefaultConnection() {
        QFETCH(QString, type);
        const bool isMaster = type == "MMAC";
        const core::Project project = edited(fmsPair(type), "1.0.auto_initiate_ms=100");
        OnlineRig rig({project});
        rig.runFor(2s);
        const auto report = rig.finish(readStation(rig.online(), kPartner, StationReport::Everything));
        BW_SUCCEEDS(report);
        QCOMPARE(report->isMaster, isMaster);

        QCOMPARE(report->identities.size(), 5);
        const Bytes& packed = report->identities.at(fma7::Instance::Station).data;
        QVERIFY(fma7::unpackCharacteristics(packed) == fma7::Characteristics::ours(isMaster));
        QCOMPARE(report->identities.at(fma7::Instance::Lli).identity.vendor, "Buswright");

        QCOMPARE(report->values.size(), isMaster ? 25 : 11);
        QCOMPARE(hex(report->values.at(Variable::Ts)), "02");
        QCOMPARE(hex(report->values.at(Variable::Rate)), "04");
        QCOMPARE(report->saps.size(), 2);
        QVERIFY(report->saps.contains(1) && report->saps.contains(2));

        BW_SUCCEEDS(report->crl);
        QVERIFY(report->crl->crl == asRead(*project.at(2)));
        QCOMPARE(report->crl->stateOf(*report->crl->crl.find(2)), core::ConnectionState::Open);
        QCOMPARE(report->crl->dynamic.at(1).address, kUs.value()); // the open connection knows who has called
        QCOMPARE(report->crl->dynamic.at(1).counters.rcc, 1);      // and serves this very request
    }

    void aMasterTellsItsRingAndItsGap() {
        core::Project project = fmsPair();
        project.add({.address = 5, .kind = core::StationKind::FmsSlave});
        OnlineRig rig({project});
        QCOMPARE(get(rig, kPartner, Variable::Las), "0, 1, 2");
        BW_CONTAINS(get(rig, kPartner, Variable::Gapl), "3 to ");
        QVERIFY(get(rig, kPartner, Variable::Gapl).endsWith(": 5"));
        QVERIFY(get(rig, kPartner, Variable::Trr).toInt() > 0);
        QCOMPARE(get(rig, kUs, Variable::Las), "0, 1, 2");
        BW_CONTAINS(get(rig, Address(5), Variable::Las), "A slave has none of the token ring's variables.");
    }

    void aValueThatIsSetTakesEffect() {
        OnlineRig rig({fmsPair()});
        QCOMPARE(set(rig, kPartner, Variable::Ttr, "50000"), "50000");
        QCOMPARE(set(rig, kPartner, Variable::Retries, "4"), "4");
        QCOMPARE(get(rig, Address(1), Variable::Ttr), core::toText(rig.simulation.parameters().targetRotation.bits));
        const int sent = get(rig, kPartner, Variable::FramesSent).toInt();
        QVERIFY(set(rig, kPartner, Variable::FramesSent, "0").toInt() < sent);
        BW_CONTAINS(set(rig, kPartner, Variable::Hsa, "1"), "below the station's own address");
        BW_CONTAINS(set(rig, kPartner, Variable::GapFactor, "101"), "a whole number from 1 to 100");

        QCOMPARE(set(rig, kPartner, Variable::InRingDesired, "false"), "false");
        rig.runFor(2s);
        QCOMPARE(get(rig, Address(1), Variable::Las), "0, 1");
    }

    void theResponderItselfRefusesWhatMayBeSetOnlyLocally() {
        Rig rig;
        fma7::Agent agent(rig.addMaster(1), {});
        QStringList settable;
        for (const fma7::VariableInfo& info : fma7::variableTable()) {
            const int id = static_cast<int>(info.variable);
            const Bytes now = agent.serve({fma7::Service::ReadValue, id}).value().data;
            fma7::Variables variables(rig.masters.front());
            settable +=
                variables.set(info.variable, now, fma7::Origin::Remote) ? QStringList{info.name} : QStringList();
        }
        QCOMPARE(settable.join(' '), "Medium_red TSL MIN_TSDR MAX_TSDR TQUI TSET TTR G In_ring_desired HSA "
                                     "max_retry_limit Frame_sent_count Retry_count SD_count SD_error_count");
    }

    void ourOwnStationIsManagedWithoutATelegram() {
        OnlineRig rig({.project = fmsPair("MSAC"), .slavesOnly = true});
        const QString slotTime = get(rig, kUs, Variable::Tsl);
        QCOMPARE(set(rig, kUs, Variable::Tsl, "4321"), "4321");
        QCOMPARE(rig.link().master().parameters().slotTime.bits, 4321);
        QCOMPARE(set(rig, kUs, Variable::HardwareRelease, "rev. B"), "rev. B");
        BW_CONTAINS(set(rig, kPartner, Variable::HardwareRelease, "rev. B"), "Set it at the station.");
        BW_CONTAINS(set(rig, kUs, Variable::Ts, "7"), "disconnect, and connect with the new one");
        BW_SUCCEEDS(rig.finish(core::resetOwnStation()));
        QCOMPARE(get(rig, kUs, Variable::Tsl), slotTime);
        QCOMPARE(rig.telegrams, 0);
    }

    void aResetClosesConnectionsAndComesBackIntoTheRing() {
        OnlineRig rig({.project = edited(fmsPair(), "1.0.auto_initiate_ms=100"), .leftOut = 1}, 1);
        QStringList news;
        auto standIn = rig.finish(core::StandIn::start(
            rig.online(), [&](const core::FmsNews& item) { news << core::keyOf(item.indication.kind); }));
        QVERIFY(rig.runUntil([&] { return news.contains("opened"); }));
        BW_SUCCEEDS(rig.finish(core::resetOwnStation()));
        QVERIFY(rig.runUntil([&] { return news.count("opened") == 2; }));
        QCOMPARE(news.join(' '), "opened closed opened");
        rig.perform(standIn->stop());
    }

    void getLiveListFindsEveryOtherStation() {
        OnlineRig rig({fmsPair("MSAC")});
        BW_SUCCEEDS(rig.finish(rig.link().enter({})));
        const auto live = rig.finish(core::OwnAgent::of(rig.link()).agent.liveList());
        QStringList addresses;
        for (const fdl::LiveStation& station : live.value()) {
            addresses << core::toText(station.address);
        }
        QCOMPARE(addresses.join(' '), "1 2");
    }

    void anEventIsToldOnceInPlainWords() {
        OnlineRig rig(
            {.project = edited(fmsPair("MSAC"), "1.0.auto_initiate_ms=100"), .script = {"unplug 2"}, .leftOut = 1}, 1);
        auto standIn = rig.finish(core::StandIn::start(rig.online(), [](const core::FmsNews&) {}));
        rig.runFor(10s);
        QCOMPARE(rulesOf(rig.events).count("lli-fault"), 1);
        BW_CONTAINS(textOf(rig.events), "Station 2 (FMS slave) cannot be reached on CREF 2");
        rig.perform(standIn->stop());
    }

    void ourEntryAdaptsToTheResponders_data() {
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("changes");
        QTest::newRow("smaller PDUs") << "MSAC" << "2.1.pdu_receive=100 2.1.pdu_send=120";
        QTest::newRow("fewer services") << "MSAC" << "2.1.server=read-value";
        QTest::newRow("supervision") << "MMAC" << "2.1.control_interval_ms=500";
    }
    void ourEntryAdaptsToTheResponders() {
        QFETCH(QString, type);
        QFETCH(QString, changes);
        OnlineRig rig({withOwnManagementEntry(type, changes)});
        QCOMPARE(get(rig, kPartner, Variable::Ts), "2");
    }

    void whatCannotBeManagedIsToldWithItsCause() {
        OnlineRig rig({edited(fmsPair("MSAC"), "2.0.management=false")});
        BW_CONTAINS(get(rig, kPartner, Variable::Ts), "It has no management connection on SAP 1");
        BW_CONTAINS(get(rig, Address(9), Variable::Ts), "Station 9 does not answer");
        const auto status = rig.finish(readSap(rig.online(), Address(1), 40));
        BW_CONTAINS(status.error().message, "That SAP is not active.");
    }
};

BW_TEST(Fma7ManagementTest)

} // namespace bw::test::fma7_management_test

#include "fma7_management_test.moc"
