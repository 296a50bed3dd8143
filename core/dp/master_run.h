#pragma once

#include "core/dp/output_patch.h"
#include "core/monitor/plant_view.h"
#include "core/session/change.h"

#include <atomic>

namespace bw::core {

class OwnMaster;

struct RunOptions {
    dp::Mode mode = dp::Mode::Operate;
    std::vector<OutputPatch> outputs{}; ///< the rest is zero
    std::vector<Address> without{};
    std::optional<Address> only{};
    bool takeOver = false;
    // Without either, it runs until it is stopped. With `cycles`, it gives up when none has counted for some seconds.
    std::optional<std::int64_t> cycles{};
    std::optional<std::chrono::milliseconds> time{};
    PlantFeed views{};
};

/// One run as the class-1 master of a project's slaves, and the orders to it. The program's thread uses it; what it
/// gives runs on the session's. An order reaches only this run, and fails before its start and after its end.
class MasterRun {
public:
    /// We take the place of the project's master at `ownAddress`.
    MasterRun(Project project, Address ownAddress, RunOptions options);

    /// The run itself. It gives the view from before it stopped; afterwards the outputs are zero and the slaves
    /// unlocked.
    Change<PlantView> start() const;
    /// Ends when the run takes orders.
    Procedure<> awaitStart() const;

    Change<> setMode(dp::Mode mode) const;
    Change<> setSlaveActive(Address slave, bool active, const Project& names) const;
    /// Sends the slaves what has changed in the project. The consent names those that are started anew. If it fails,
    /// nothing has changed.
    Change<> sendChanges(const Project& edited) const;
    /// Whether `sendChanges` would change what that view shows running.
    bool hasUnsentChanges(const PlantView& view, const Project& edited) const;

    /// Mark: waits until every slave has had its next turn, and gives a sentence that says how that went.
    Procedure<QString> mark() const;

    /// The consent to every `write` until `disarm`. A run starts disarmed.
    Change<> arm() const;
    /// Ends the arming, and sets all outputs to zero.
    Procedure<> disarm() const;
    /// The same, and leaves Operate. It needs no consent, as it only switches off.
    Procedure<> goToClear() const;
    /// `chosenIn` is the project that says what these bytes are. It is refused unless the run is armed, and that
    /// project has no unsent changes.
    Procedure<> write(const OutputPatch& patch, const Project& chosenIn) const;

    /// Runs one slave for just as long as `job` takes, which starts when the slave exchanges data. The outputs are
    /// zero unless the job sets some. If `isPossible` is an error, nothing is started.
    template <class T>
    static Procedure<T> around(Address slave, dp::Mode mode, const Result<>& isPossible, const Procedure<T>& job) {
        return [=](const Online& online) { return resultOfAround(online, slave, mode, isPossible, job); };
    }
    /// The sentence that asks consent for that.
    static QString effectOfAround(Address slave, const Project* project);

private:
    /// The run's master while it takes orders. Only the session's thread looks into it.
    using Handle = std::shared_ptr<std::weak_ptr<OwnMaster>>;

    using SharedSets = std::atomic<std::shared_ptr<const MasterSets>>;

    static Task<Result<>> runAround(Online online, Address slave, dp::Mode mode, Procedure<> job);

    // NOLINTBEGIN(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait

    template <class T>
    static Task<Result<T>> resultOfAround(Online online, Address slave, dp::Mode mode, Result<> isPossible,
                                          Procedure<T> job) {
        BW_CO_TRY(isPossible);
        Result<T> result = cancelled();
        const Procedure<> keeping = [&](const Online& within) { return keepResult(job(within), result); };
        BW_CO_TRY(co_await runAround(online, slave, mode, keeping));
        co_return result;
    }
    // NOLINTEND(performance-unnecessary-value-param)

    Procedure<> order(std::function<Result<>(OwnMaster&, const Online&)> give) const;
    /// Empty if the project cannot be run.
    MasterSets setsIn(const Project& project) const;

    Project project_;
    Address ownAddress_;
    RunOptions options_;
    std::shared_ptr<SharedSets> running_; ///< what the slaves were last sent
    Handle master_ = std::make_shared<std::weak_ptr<OwnMaster>>();
};

} // namespace bw::core
