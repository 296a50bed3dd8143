#pragma once

#include "core/session/connection.h"
#include "core/session/procedure.h"
#include "core/simulation/simulation.h"
#include "protocol/sim/harm_referee.h"
#include "tests/support/behind_adapter.h"
#include "tests/support/consent.h"
#include "tests/support/testing.h"

namespace bw::test {

/// Our own station on a simulated plant, without a thread or a clock: the same calls give the same telegrams.
///
/// The plant's masters have real habits, and a referee fails the test if we do harm. Unless the adapter is ideal, a
/// ring of other masters gets a slot time that it can meet.
class OnlineRig {
public:
    /// What stands between us and the cable.
    struct Adapter {
        sim::AdapterHabits habits{.batch = std::chrono::milliseconds(1), .echoes = true};
        bool isAllowedFor = true; ///< in our slot time

        static Adapter ideal() { return {{}, false}; }
    };

    OnlineRig(const core::Scenario& scenario, int address, Adapter adapter);
    explicit OnlineRig(const core::Scenario& scenario, int address = 0) : OnlineRig(scenario, address, Adapter()) {}
    OnlineRig(const OnlineRig&) = delete;
    OnlineRig& operator=(const OnlineRig&) = delete;
    ~OnlineRig();

    core::Online online() { return {*link_}; }
    core::Link& link() { return *link_; }
    const core::Connection& connection() const { return connection_; }

    /// False if it has not come true after a minute on the bus.
    bool runUntil(const std::function<bool()>& done);
    void runFor(std::chrono::milliseconds time);

    template <class T>
    T finish(Task<T> task) {
        if (!runUntil([&] { return task.done(); })) {
            qFatal("it never finished");
        }
        return task.result();
    }

    template <class T>
    core::Result<T> finish(const core::Procedure<T>& procedure) {
        return finish(procedure(online()));
    }
    /// Agrees to a change, and runs it.
    template <class T>
    core::Result<T> finish(const core::Change<T>& change) {
        referee.noteOrder();
        return finish(agreed(change));
    }
    /// Finishes a task of which only the effect matters.
    template <class T>
    void perform(Task<T> task) {
        static_cast<void>(finish(std::move(task)));
    }

    /// One of the simulator's, which must work.
    void command(const QString& line);
    /// As if the PC slept for that long.
    void sleep(std::chrono::milliseconds time);
    /// As if the program were killed, and started again. Its tasks must have been dropped.
    void restart(std::chrono::milliseconds pause = std::chrono::milliseconds(500));

    /// Restarts us with other wire values than the plant has.
    void useWire(const lli::Wire& wire);

    core::Simulation simulation;
    sim::HarmReferee referee;
    core::Inbox inbox; ///< emptied after each event on the bus
    core::Findings events;
    int telegrams = 0;

private:
    core::Connection connection_;
    Adapter adapter_;
    std::optional<core::Link> link_;
    std::optional<BehindAdapter> computer_;
};

/// Our terms behind that adapter. The line never turns, as a test runs the bus itself.
std::unique_ptr<core::Line> lineThrough(const OnlineRig::Adapter& adapter, const core::Connection& connection,
                                        const fdl::Parameters& ofBus);

} // namespace bw::test
