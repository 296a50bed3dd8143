#include "core/dp/inventory.h"
#include "core/dp/records.h"
#include "core/dp/slave_ownership.h"
#include "core/formats/demo.h"
#include "tests/support/plant_rig.h"
#include "tests/support/projects.h"
#include "tests/support/rig.h"

namespace bw::test::dpv1_test {
namespace {

using namespace std::chrono_literals;
using namespace dpv1;

constexpr Address kSlave(3);

core::Project withAlarms() {
    core::Project project = projectWith(demoGsd("BWRIO8.gsd"), {"8 DI 24 V", "8 DO 24 V 0.5 A"});
    project.stations.back().name = "Filler";
    project.stations.back().dp.alarms = 0x20;
    return project;
}

QString shown(const core::Result<Bytes>& data) {
    return data ? hex(*data) : data.error().message;
}

QString read(OnlineRig& rig, Place place) {
    return shown(rig.finish(core::readRecord(rig.online(), {kSlave, place})));
}

/// Empty if it was written.
QString write(OnlineRig& rig, Place place, const char* data) {
    const auto written = rig.finish(core::writeRecord({kSlave, place}, bytes(data), nullptr));
    return written ? QString() : written.error().message;
}

QString startAndRead(OnlineRig& rig, Place place) {
    return shown(rig.finish(core::startAndReadRecord(kSlave, place, {}, *rig.link().latestProject())));
}

} // namespace

class Dpv1Test : public QObject {
    Q_OBJECT

private slots:
    void thePdusAreThoseOfTheManuals() {
        const std::vector<std::tuple<Pdu, From, const char*>> rows{
            {Initiate{Timeout(100)}, From::Master, "57 00 00 00 00 64 01 00 00 00 00 00 00 02 00 02 00 00 00 00"},
            {Initiated{240}, From::Slave, "57 F0 01 00 00 00 00 00 00 02 00 02 00 00 00 00"},
            {Resource{48, Timeout(400)}, From::Slave, "56 30 01 90"},
            {Record{Function::Write, {1, 255}, 4, callHeader(0)}, From::Master, "5F 01 FF 04 08 00 FD E8"},
            {Record{Function::Write, {1, 255}, 4}, From::Slave, "5F 01 FF 04"},
            {Record{Function::Read, {1, 255}, 68}, From::Master, "5E 01 FF 44"},
            {Record{Function::Read, {0, 2}, 2, {0xAB, 0xCD}}, From::Slave, "5E 00 02 02 AB CD"},
            {AlarmAck{3, 1, 0x09}, From::Master, "5C 03 01 09"},
            {Idle{}, From::Master, "48"},
            {Abort{}, From::Master, "58 00 20"},
            {Refusal{Function::Read, 0xB0, 0x07}, From::Slave, "DE 80 B0 07"}};
        for (const auto& [pdu, from, text] : rows) {
            QCOMPARE(hex(encode(pdu)), text);
            QVERIFY2(decode(bytes(text), from) == pdu, text);
        }
        QVERIFY(decode(bytes("48 00"), From::Slave) && decode(bytes("58 00 20 00"), From::Slave));
        for (const char* broken : {"", "5E 00 02 03 AB", "DE 80", "57 F0 01", "01 02"}) {
            QVERIFY2(!decode(bytes(broken), From::Slave), broken);
        }
    }

    void theNamePlateHasItsOffsets() {
        Bytes record(64, ' ');
        std::ranges::copy(bytes("00 2A 36 45 53 37"), record.begin() + 10);
        std::ranges::copy(bytes("53 4E"), record.begin() + 32);
        std::ranges::copy(bytes("00 03 56 02 01 00 00 05 F6 00 00 03 01 01 00 1E"), record.begin() + 48);
        Identification plate;
        QVERIFY(decodeInto(plate, 0, record));
        QCOMPARE(core::inventoryRows({{kSlave, 0, plate}}, nullptr).back().mid(3, 7).join('|'),
                 "6ES7|SN|3|V2.1.0|0x002A|0xF600|5");
    }

    void class2WorksBesideTheSlavesMaster() {
        OnlineRig rig({withAlarms()});
        QCOMPARE(write(rig, {1, 7}, "01 02 03"), "");
        for (int again = 0; again < 5; ++again) { // more often than it has connections
            QCOMPARE(read(rig, {1, 7}), "01 02 03");
        }
        BW_CONTAINS(read(rig, {1, 8}), "(80 B0 00): that slot has no record with this index");
        BW_CONTAINS(read(rig, {9, 7}), "there is no such slot");
        BW_CONTAINS(write(rig, {0, 1}, qPrintable(hex(Bytes(241)))), "more data than");
        const auto& counted = rig.link().master().counters().services;
        QCOMPARE(counted.at("DPV1_Initiate").positive, counted.at("DPV1_Abort").requests);
    }

    void idleKeepsAConnectionOpenPastItsTimeout() {
        OnlineRig rig({.project = withAlarms(), .slavesOnly = true});
        rig.command("record 3 0 1 2A");

        const auto last = rig.finish(core::readRecord(rig.online(), {kSlave, {0, 1}}, {.every = 6s, .count = 2}));
        QCOMPARE(shown(last), "2A");
        QCOMPARE(rig.link().master().counters().services.at("DPV1_Idle").positive, 4);
    }

    void aSlaveHasFewConnectionsAndEndsASilentOne() {
        Rig rig;
        rig.addSlave(3, {.cfg = {0x10}, .dpv1 = {{0, {}}}});
        fdl::Master& master = rig.addMaster(1);
        std::list<Class2Connection> connections;
        const auto opens = [&] { return rig.finish(connections.emplace_back(master, kSlave).open()).has_value(); };
        QVERIFY(opens() && opens() && opens() && !opens());
        rig.bus.runFor(toBitTime(4100ms, rig.parameters.rate));
        QVERIFY(!rig.finish(connections.front().idle()) && opens());
    }

    void aResourceManagerMayAnswerOnlyAPollAndASlaveMayBeBusy() {
        Rig rig;
        QList<const char*> answers{"", "56 05 00 64", "", "48", "57 10 01 00 00 00 00 00 00 02 00 02 00 00 00 00",
                                   "", "58 00 13"};
        const fdl::SapService service{
            fdl::Service::Srd, [&](const fdl::Frame&) { return fdl::Reply::withData(bytes(answers.takeFirst())); }};
        fdl::Responder& responder = rig.addSlave(3).link().responder();
        responder.activate(kResourceManager, service);
        responder.activate(Sap(5), service);
        Class2Connection connection(rig.addMaster(1), kSlave);
        QVERIFY(rig.finish(connection.open()).has_value());
        QCOMPARE(std::get<Abort>(rig.finish(connection.read({0, 1})).error().cause).reason, 0x13);
        QVERIFY(rig.log.filter("5E 00 01 10").size() == 1); // no more than it takes
    }

    void class1StartsTheSlaveAndLetsItGo() {
        PlantRig rig(withAlarms());
        BW_SUCCEEDS(rig.finish(core::startAndWriteRecord(kSlave, {2, 1}, {0x77}, withAlarms())));
        QCOMPARE(startAndRead(rig, {2, 1}), "77");
        QVERIFY(!rig.sent("68 .. .. 68 83 81 .. 33 33 5E 02 01").isEmpty() &&
                !core::SlaveOwnership::of(rig.link()).runs.isUsed());
        PlantRig plain(projectWith(demoGsd("BWRIO8.gsd"), {"8 DI 24 V"}));
        BW_CONTAINS(startAndRead(plain, {0, 1}), "has DP-V1 switched off");
    }

    void readingAsClass1StartsNoSlaveUnasked() {
        PlantRig rig(withAlarms());
        QCOMPARE(rig.finish(core::readRecord(rig.online(), {kSlave, {2, 1}, true})).error().kind,
                 core::Error::Kind::Refused);
        QCOMPARE(rig.telegrams, 0);
    }

    void everyAlarmIsToldAndAcknowledged() {
        PlantRig rig(withAlarms());
        rig.start();
        QVERIFY(rig.reaches(3, core::SlaveState::DataExchange));
        rig.command("alarm 3 1 diagnosis");
        rig.command("alarm 3 2 diagnosis 01");
        QVERIFY(!rig.simulation.command("alarm 3 1 pull"));
        rig.runFor(200ms);
        QCOMPARE(rig.history.join(' '), "+alarm -alarm +alarm -alarm");
        QCOMPARE(rig.sent("68 09 09 68 83 81 .. 33 33 5C").size(), 2);
        BW_SUCCEEDS(rig.end());
    }

    void theInventoryListsDevicesModulesAndThoseWithout() {
        OnlineRig rig({core::demoProject()});
        const auto items = rig.finish(core::readInventory(rig.online(), std::nullopt));
        BW_SUCCEEDS(items);
        QStringList lines;
        for (const QStringList& row : inventoryRows(*items, rig.link().latestProject().get())) {
            lines << row.join('|');
        }
        BW_CONTAINS(lines.join('\n'), "8|Filler I/O|3|4 AI U/I|SIM-8-3|1|V1.0.0|");
        BW_CONTAINS(lines.filter("8|Filler I/O|0|").value(0), "|0|Filler I/O|");
        BW_CONTAINS(lines.filter("5|Carousel").value(0), "has no DP-V1 for a class-2 master");
    }
};

BW_TEST(Dpv1Test)

} // namespace bw::test::dpv1_test

#include "dpv1_test.moc"
