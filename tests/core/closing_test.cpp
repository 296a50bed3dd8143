#include "core/compile/crl_as_read.h"
#include "core/dp/other_masters.h"
#include "core/fma7/crl_download.h"
#include "tests/support/fms_rig.h"
#include "tests/support/plant_rig.h"
#include "tests/support/session_rig.h"

#include <thread>

namespace bw::test::closing_test {
namespace {

using namespace std::chrono_literals;
using namespace core;

/// Runs `job`, says when `hasBegun`, and from the stop on holds the bus up for longer than a user would care to wait.
// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<>> slowAfterStop(Online online, Procedure<> job, std::function<bool(const Bytes&)> hasBegun,
                             Feed<bool> begun) {
    bool isUnderWay = false;
    const auto tap =
        online.link.tap().listen([&](ByteView bytes, BitTime) { isUnderWay = isUnderWay || hasBegun(toBytes(bytes)); });
    auto running = job(online);
    co_await online.link.until([&] { return isUnderWay || running.done(); });
    begun(isUnderWay);
    for (const QDeadlineTimer deadline(1min); !online.stop.stop_requested() && !deadline.hasExpired();) {
        std::this_thread::sleep_for(1ms);
    }
    co_await online.link.wait(10ms);
    std::this_thread::sleep_for(5500ms);
    co_return co_await running;
}

/// Sends nothing, and never ends.
Task<Result<>> hang(Online online, Feed<bool> begun) { // NOLINT(performance-unnecessary-value-param)
    begun(true);
    co_await online.link.until([] { return false; });
    co_return {};
}

} // namespace

class ClosingTest : public QObject {
    Q_OBJECT

private slots:
    void aCrlLoadIsFinishedHoweverLongItTakes() {
        const Project project = fmsPair("MSAC");
        Project wanted = project;
        auto& entries = stationAt(wanted, 2).fms.crl.entries;
        for (int cref = 3; cref < 30; ++cref) {
            entries.push_back(entries.front());
            entries.back().cref = cref;
            entries.back().localSap = cref + 10;
            entries.back().symbol = "Spare";
        }
        const Connection connection{.port = "sim:", .scenario = Scenario{project}, .project = project};
        SessionRig rig(connection);
        const auto download =
            rig.run(CrlDownload::prepare(wanted, Address(2), connection, CrlDownload::Checks::Skip).value());
        BW_SUCCEEDS(download);

        std::optional<bool> hasBegun;
        const auto begun = rig.inbox.feed<bool>([&](bool isSo) { hasBegun = isSo; });
        const auto carriesAnEntry = [](const Bytes& telegram) { return contains(hex(telegram), "53 70 61 72 65"); };
        const auto load = rig.start<void>([=](const Online& online) {
            return slowAfterStop(online, agreed(download->load({})), carriesAnEntry, begun);
        });
        rig.waitUntil([&] { return hasBegun.has_value(); });
        QVERIFY(*hasBegun);
        rig.session.close();
        BW_SUCCEEDS(rig.finish(load)); // which includes reading it back
    }

    void aDownloadIntoAMasterIsFinishedOnceItHasBegun() {
        const Project project = rawProject("8:20 9:20");
        int finished = 0;
        for (int stopAt = 0; finished < 5; stopAt += 150) {
            OnlineRig rig({rawProject("50:10")});
            std::stop_source stop;
            auto download = agreed(downloadProject(Address(1), project).value())({rig.link(), stop.get_token()});
            rig.runUntil([&] { return download.done() || rig.telegrams > stopAt; });
            const bool wasOver = download.done();
            stop.request_stop();
            const auto outcome = rig.finish(std::move(download));
            QVERIFY(outcome || outcome.error().kind == Error::Kind::Cancelled);
            QCOMPARE(rig.finish(readMaster(rig.online(), Address(1)))->status.mode, dp::Mode::Operate);
            QCOMPARE(rig.finish(uploadMaster(rig.online(), Address(1)))->slaves.size(), outcome ? 2 : 1);
            finished += outcome ? 1 : 0;
            QVERIFY(!wasOver);
        }
    }

    void aJobThatIsStuckDoesNotKeepUsOnTheBus() {
        SessionRig rig({.port = "sim:", .scenario = Scenario{}});
        bool hasBegun = false;
        const auto begun = rig.inbox.feed<bool>([&](bool) { hasBegun = true; });
        const auto stuck = rig.start<void>([=](const Online& online) { return hang(online, begun); }, Pace::RealTime);
        rig.waitUntil([&] { return hasBegun; });
        rig.session.close();
        QCOMPARE(rig.finish(stuck).error().kind, Error::Kind::CutOff);
    }
};

BW_TEST(ClosingTest)

} // namespace bw::test::closing_test

#include "closing_test.moc"
