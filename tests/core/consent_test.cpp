#include "core/dp/records.h"
#include "core/dp/slave_access.h"
#include "core/dp/slave_changes.h"
#include "core/fms/services.h"
#include "tests/support/fms_rig.h"
#include "tests/support/plant_rig.h"
#include "tests/support/projects.h"

namespace bw::test::consent_test {
namespace {

using namespace std::chrono_literals;
using namespace core;

const OutputPatch kAllOn{Address(8), 0, {0xFF}};

QString outputsOf(PlantRig& rig) {
    rig.runFor(50ms);
    return hex(rig.finish(dpClient(rig.link()).read(Address(8), dp::Service::RdOutp)).value());
}

/// The last byte of each Set_Prm to station 8, which is its group.
QString groupsSent(const PlantRig& rig) {
    QStringList groups;
    for (const QString& telegram : rig.sent("68 0C 0C 68 88 81 .. 3D 3E")) {
        groups << telegram.split(' ').at(15);
    }
    groups.removeDuplicates();
    return groups.join(' ');
}

Project inGroups(Project project, std::uint8_t groups) {
    project.stations.back().dp.groups = groups;
    return project;
}

} // namespace

class ConsentTest : public QObject {
    Q_OBJECT

private slots:
    void aChangeIsHadOnlyByAgreeingToItsEffect() {
        const auto change = setSlaveAddress(Address(8), Address(9), nullptr);
        QString asked;
        std::function<void()> agreeLater;
        int started = 0;
        const Prompt ask = [&](const Question& question, const std::function<void()>& agree) {
            const QString& effect = question.effect;
            asked = effect;
            agreeLater = agree;
        };
        const auto start = [&](const Procedure<Findings>&) { ++started; };
        change.propose(unlessSimulated({.port = "tcp:127.0.0.1:1"}, ask), start);
        QCOMPARE(asked, change.effect());
        QCOMPARE(started, 0);
        agreeLater();
        QCOMPARE(started, 1);
        change.propose(unlessSimulated({.port = "sim:"}, ask), start);
        QCOMPARE(started, 2);
    }

    void anEditWhileWeEnterTheRingIsNotSent_data() {
        QTest::addColumn<bool>("isTrial");
        QTest::newRow("as master") << false;
        QTest::newRow("in a trial exchange") << true;
    }
    void anEditWhileWeEnterTheRingIsNotSent() {
        QFETCH(bool, isTrial);
        const Project agreedTo = inGroups(rawProject("8:20"), 0x01);
        PlantRig rig(agreedTo);
        const auto editAndFinish = [&](auto task) {
            QCOMPARE(rig.link().master().presence(), fdl::Master::Presence::Listening);
            rig.link().setProject(inGroups(agreedTo, 0x80));
            BW_SUCCEEDS(rig.finish(std::move(task)));
        };
        if (isTrial) {
            editAndFinish(agreed(exchangeData(Address(8), {.cycles = 2}, &agreedTo))(rig.online()));
        } else {
            editAndFinish(agreed(MasterRun(agreedTo, Address(1), {.cycles = 2}).start())(rig.online()));
        }
        QCOMPARE(groupsSent(rig), "01");
    }

    void anEditWhileTheQuestionIsOpenIsNotSent() {
        const Project project = rawProject("8:20");
        PlantRig rig(project);
        rig.start();
        QVERIFY(rig.reaches(8, SlaveState::DataExchange));
        const Change<> sending = rig.run().sendChanges(inGroups(project, 0x01));
        rig.link().setProject(inGroups(project, 0x80));
        rig.log.clear();
        BW_SUCCEEDS(rig.finish(sending));
        rig.runFor(100ms);
        QCOMPARE(groupsSent(rig), "01");
    }

    void outputsAreWrittenOnlyWhileArmed() {
        const Project project = rawProject("8:20");
        PlantRig rig(project);
        rig.start();
        QVERIFY(rig.reaches(8, SlaveState::DataExchange));
        QVERIFY(!rig.finish(rig.run().write(kAllOn, project)));
        QCOMPARE(outputsOf(rig), "00");
        BW_SUCCEEDS(rig.finish(rig.run().arm()));
        BW_SUCCEEDS(rig.finish(rig.run().write(kAllOn, project)));
        QCOMPARE(outputsOf(rig), "FF");
        QVERIFY(rig.view().isArmed);
        BW_SUCCEEDS(rig.finish(rig.run().disarm()));
        QVERIFY(!rig.finish(rig.run().write(kAllOn, project)));
        QCOMPARE(outputsOf(rig), "00");
        QVERIFY(!rig.view().isArmed);
    }

    void anEditWhileChangesAreBeingSentLocksTheOutputs() {
        const Project first = rawProject("8:20");
        const Project second = inGroups(first, 0x01);
        const Project third = rawProject("8:20,20");
        PlantRig rig(first);
        rig.start();
        QVERIFY(rig.reaches(8, SlaveState::DataExchange));
        BW_SUCCEEDS(rig.finish(rig.run().arm()));
        BW_SUCCEEDS(rig.finish(rig.run().sendChanges(second)));
        QVERIFY(!rig.finish(rig.run().write(kAllOn, third)));
        QCOMPARE(outputsOf(rig), "00");
        QVERIFY(rig.run().hasUnsentChanges(rig.view(), third) && !rig.run().hasUnsentChanges(rig.view(), second));

        Project renamed = second;
        renamed.stations.back().name = "Valves";
        BW_SUCCEEDS(rig.finish(rig.run().write(kAllOn, renamed)));
        QCOMPARE(outputsOf(rig), "FF");
    }

    void theArmingOfOneRunDoesNotReachTheNext() {
        PlantRig rig(rawProject("8:20"));
        const MasterRun earlier(rawProject("8:20"), Address(1), {.cycles = 1});
        const Change<> arming = earlier.arm();
        BW_SUCCEEDS(rig.finish(earlier.start()));
        rig.start();
        QVERIFY(rig.reaches(8, SlaveState::DataExchange));
        QVERIFY(!rig.finish(arming));
        QVERIFY(!rig.finish(rig.run().write(kAllOn, rawProject("8:20"))));
    }

    void anFmsWriteGoesOnlyToTheStationThatWasNamed() {
        const Project project = fmsPair();
        OnlineRig rig({.project = project, .leftOut = 1}, 1);
        auto standIn = rig.finish(StandIn::start(rig.online()));
        const FmsTarget target{2, {100}};
        const Project elsewhere = edited(project, "1.remote_address=7");
        QVERIFY(!rig.finish(writeObject(target, QStringList{"5"}, {Address(1), elsewhere})));
        QCOMPARE(rig.finish(readObject(rig.online(), target))->values, QStringList{"61"});
        BW_SUCCEEDS(rig.finish(writeObject(target, QStringList{"5"}, {Address(1), project})));
        QCOMPARE(rig.finish(readObject(rig.online(), target))->values, QStringList{"5"});
        rig.perform(standIn->stop());
    }
};

BW_TEST(ConsentTest)

} // namespace bw::test::consent_test

#include "consent_test.moc"
