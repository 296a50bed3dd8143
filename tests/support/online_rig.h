#pragma once

#include "core/session/connection.h"
#include "core/session/procedure.h"
#include "core/simulation/simulation.h"
#include "tests/support/consent.h"
#include "tests/support/laggard.h"
#include "tests/support/testing.h"

namespace bw::test {

/// Our own station on a simulated plant, without a thread or a clock: the same calls give the same telegrams.
class OnlineRig {
public:
    /// What stands between us and the cable.
    struct Adapter {
        std::chrono::milliseconds latency{};
        std::size_t pieceSize = 255;
        Bytes strays{};
        bool isAllowedFor = true; ///< in our slot time
    };

    OnlineRig(const core::Scenario& scenario, int address, Adapter adapter);
    explicit OnlineRig(const core::Scenario& scenario, int address = 0) : OnlineRig(scenario, address, Adapter()) {}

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
        return finish(agreed(change));
    }
    /// Finishes a task of which only the effect matters.
    template <class T>
    void perform(Task<T> task) {
        static_cast<void>(finish(std::move(task)));
    }

    /// One of the simulator's, which must work.
    void command(const QString& line);
    /// As if the program were killed, and started again. Its tasks must have been dropped.
    void restart(std::chrono::milliseconds pause = std::chrono::milliseconds(500));

    core::Simulation simulation;
    core::Inbox inbox; ///< emptied after each event on the bus
    core::Findings events;
    int telegrams = 0;

private:
    core::Connection connection_;
    Adapter adapter_;
    std::optional<core::Link> link_;
    std::optional<Laggard> tap_;
};

} // namespace bw::test
