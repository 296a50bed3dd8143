#include "core/online/changes.h"
#include "core/online/live_list.h"
#include "core/online/readings.h"
#include "core/online/session.h"
#include "core/project/demo.h"
#include "tests/support/projects.h"

#include <future>

namespace bw::test {
namespace {

using namespace core;
using namespace std::chrono_literals;

Connection demo(int ownAddress = 0) {
    return {.port = "sim:demo",
            .scenario = Scenario{demoProject(), demoScript()},
            .address = Address(ownAddress),
            .project = demoProject()};
}

template <class T>
std::future<Result<T>> start(Session& session, Procedure<T> procedure, Session::Pace pace = {}) {
    auto promise = std::make_shared<std::promise<Result<T>>>();
    session.run<T>(
        std::move(procedure), [promise](Result<T> result) { promise->set_value(std::move(result)); }, {}, pace);
    return promise->get_future();
}

template <class T>
Result<T> run(Session& session, Procedure<T> procedure) {
    return start(session, std::move(procedure)).get();
}

Result<DiagnosisReport> diagnose(Session& session, int address) {
    return run<DiagnosisReport>(session, [=](const Online& online) { return readDiagnosis(online, Address(address)); });
}

Result<Bytes> read(Session& session, int address, dp::Service service) {
    return run<Bytes>(session, [=](const Online& online) { return readData(online, Address(address), service); });
}

QString standings(const LiveList& list, const Project* project) {
    QStringList words;
    for (int address = 0; address <= 126; ++address) {
        if (const Standing standing = standingOf(address, list, project); standing != Standing::Free) {
            words << compose("%1 %2", address, core::textOf(standing));
        }
    }
    return words.join(", ");
}

} // namespace

class OnlineTest : public QObject {
    Q_OBJECT

private slots:
    void theDemoHasAMissingStationAndABrokenWire() {
        Session session(demo(), {});
        const auto list = run<LiveList>(session, scanBus);
        BW_SUCCEEDS(list);
        const Project project = demoProject();
        QCOMPARE(standings(*list, &project),
                 "0 ourselves, 1 master, 2 master, 3 as planned, 4 as planned, 5 as planned, 8 as planned, "
                 "9 as planned, 12 missing, 20 as planned, 30 as planned");
        QCOMPARE(test::textOf(compare(*list, project)), "Station 12 (Capper valves) does not answer.");
        QCOMPARE(test::textOf(faultsOf(*list, &project)),
                 "Station 8 (Filler I/O): Slot 3 (4 AI U/I), input 1: broken wire.");
        QCOMPARE(rulesOf(diagnose(session, 3)->findings), "data-exchange");
        QCOMPARE(diagnose(session, 12).error().kind, Error::Kind::Refused);
        QCOMPARE(hex(*read(session, 5, dp::Service::RdInp)), "00 12 D6 87");
        QCOMPARE(hex(*read(session, 5, dp::Service::RdOutp)), "");
    }

    void anotherPlanShowsWhatIsUnexpectedOrWrong() {
        Session session(demo(), {});
        const auto list = run<LiveList>(session, scanBus);
        Project plan = projectWith(demoGsd("BWVT16.gsd"));
        QVERIFY(standings(*list, &plan).startsWith("0 ourselves, 1 master, 2 master, 3 wrong ident, 4 unexpected"));
        QVERIFY(standings(*list, nullptr).startsWith("0 ourselves, 1 master, 2 master, 3 present"));
        QCOMPARE(compare(*list, plan).at(0).message,
                 "Station 3 (VT-16 valve terminal) is another device: its ident number is 0xB702, not 0xB703.");
    }

    void listeningFindsTheSameStationsWithoutJoining() {
        std::atomic<bool> joined = false;
        Session session(demo(), {.event = [&](const Finding&) { joined = true; }});
        const auto list = run<LiveList>(session, [](const Online& online) { return listenToBus(online, 1500ms); });
        const Project project = demoProject();
        QCOMPARE(standings(*list, &project),
                 "1 master, 2 master, 3 as planned, 4 as planned, 5 as planned, 8 as planned, 9 as "
                 "planned, 12 missing, 20 as planned, 30 as planned");
        QVERIFY(!joined);
    }

    void rule5_aLockedSlaveIsLeftAloneUnlessAsked() {
        Session session(demo(), {});
        ExchangeOptions options{.outputs = {1}, .cycles = 3};
        const auto refused = run(session, exchangeData(Address(20), options, nullptr).procedure);
        BW_CONTAINS(refused.error().message, "belongs to master 2");
        QCOMPARE(diagnose(session, 20)->diagnosis.owner, Address(2));
        options.takeOver = true;
        const auto taken = run(session, exchangeData(Address(20), options, nullptr).procedure);
        BW_SUCCEEDS(taken);
        QCOMPARE(hex(taken->inputs), "0D");
        QTRY_COMPARE(rulesOf(diagnose(session, 20)->findings), "data-exchange"); // its own master has it back
    }

    void rule6_stoppingClearsAndUnlocks() {
        Session session(demo(2), {});
        std::promise<void> exchanging;
        std::promise<Result<ExchangeReport>> ended;
        const ExchangeOptions options{.outputs = {0xA5}, .onInputs = [&](const Bytes&) { exchanging.set_value(); }};
        auto stop =
            session.run<ExchangeReport>(exchangeData(Address(20), options, nullptr).procedure,
                                        [&](Result<ExchangeReport> report) { ended.set_value(std::move(report)); });
        exchanging.get_future().wait();
        QCOMPARE(hex(*read(session, 20, dp::Service::RdOutp)), "A5");
        QCOMPARE(rulesOf(*run(session, sendControl(Address(20), dp::Command::Freeze, 0, nullptr).procedure)),
                 "control-sent");
        QVERIFY(diagnose(session, 20)->diagnosis.has(dp::Flag::FreezeMode));
        stop.request_stop();
        QVERIFY(ended.get_future().get()->cycles > 0);
        QCOMPARE(hex(diagnose(session, 20)->data()), "02 05 00 FF B7 01");
        QCOMPARE(rulesOf(*run(session, sendControl(Address(20), dp::Command::Sync, 0, nullptr).procedure)),
                 "control-ignored");
    }

    void aRefusedStartSaysWhy() {
        Connection connection = demo(2);
        connection.project->find(connection.project->at(20)->id)->dp.modules[0] = {"16 DI 24 V"};
        Session session(connection, {});
        const auto report = run(session, exchangeData(Address(20), {.cycles = 1}, nullptr).procedure);
        BW_CONTAINS(report.error().message, "slot 1 holds 8 DI 24 V (10), the project has 16 DI 24 V (11)");
    }

    void aRefusalOfParametersIsNotBlamedOnAModule() {
        Connection connection = demo(2);
        connection.project.reset();
        Session session(connection, {});
        const auto report = run(session, exchangeData(Address(8), {.cycles = 1}, nullptr).procedure);
        BW_CONTAINS(report.error().message, "It needs parameters");
    }

    void twoSlavesAtOneAddressAreSuspected() {
        Connection connection = demo();
        connection.scenario->project.add(*connection.project->at(5));
        Session session(connection, {});
        QCOMPARE(test::textOf(run<LiveList>(session, scanBus)->findings),
                 "Every answer from address 5 arrives damaged.");
        const QString message = diagnose(session, 5).error().message;
        BW_CONTAINS(message, "Two stations may share an address");
    }

    void anAddressIsSetOnlyWhereThatIsSafe() {
        Session session(demo(2), {});
        const auto move = [&](int from, int to) {
            const auto result = run(session, setSlaveAddress(Address(from), Address(to), nullptr).procedure);
            return result ? test::textOf(*result) : result.error().message;
        };
        QCOMPARE(move(5, 4), "Address 4 is in use, so nothing was changed.");
        QCOMPARE(move(3, 31), "Station 3 (Infeed conveyor) refused Set_Slave_Add (RS). Its address cannot be set over "
                              "the bus: use its switches.");
        QCOMPARE(move(5, 2), "2 is our own address. Choose another for ourselves.");
        QCOMPARE(move(5, 31), "Station 5 is now station 31.");
        QCOMPARE(diagnose(session, 31)->diagnosis.ident, 0xB704);
    }

    void aStationTellsItsIdentityAndItsSaps() {
        Session session(demo(), {});
        const auto station =
            run<StationIdentity>(session, [](const Online& online) { return readIdentity(online, Address(3)); });
        QCOMPARE(linesOf(*station).join('|'),
                 "Vendor: Buswright Demo|Controller: VD-400 drive|Hardware: A|Software: 1.0|"
                 "Active SAPs: default (for master 2), 56, 57, 58 (for master 2), 59, 60, 61, 62");
    }

    void everyProcedureEndsWhenTheSessionDoes() {
        Session failed({.port = "tcp:nonsense"}, {});
        BW_CONTAINS(diagnose(failed, 3).error().message, "tcp:HOST:PORT");

        std::future<Result<LiveList>> pending;
        {
            Session closed(demo(), {});
            pending = start<LiveList>(closed, scanBus, Session::Pace::RealTime);
        }
        QCOMPARE(pending.get().error().kind, Error::Kind::Cancelled);
    }

    void theSimulatorNamesWhatIsWrongWithACommand() {
        Simulation simulation({demoProject()});
        for (const QString& line : demoScript()) {
            BW_SUCCEEDS(simulation.command(line));
        }
        for (const auto& [line, cause] : {std::pair("unplug 99", "No station 99"),
                                          {"inputs 5 00 00 00 00 00", "only 4 input bytes"},
                                          {"diag 8 xyz", "not bytes"},
                                          {"noise 2", "from 0 to 1"},
                                          {"jump 3", "no command"}}) {
            const QString message = simulation.command(line).error().message;
            BW_CONTAINS(message, cause);
        }
    }
};

BW_TEST(OnlineTest)

} // namespace bw::test

#include "online_test.moc"
