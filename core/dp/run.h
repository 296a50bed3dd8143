#pragma once

#include "core/dp/plant_view.h"
#include "core/io/signal_values.h"
#include "core/online/changes.h"

/// Running the project's slaves as their class-1 master, and the orders to that master while it runs.
namespace bw::core {

struct RunOptions {
    dp::Mode mode = dp::Mode::Operate;
    std::vector<OutputPatch> outputs{}; ///< the rest is zero
    std::vector<Address> without{};
    std::optional<Address> only{};
    bool takeOver = false;
    // Without either, it runs until it is stopped. With `cycles`, it gives up when none has counted for some seconds.
    std::optional<std::int64_t> cycles{};
    std::optional<std::chrono::milliseconds> time{};
    PlantListener listener{};
};

/// As the project's master at our own address. Gives the view from before it stopped; afterwards the outputs are zero
/// and the slaves unlocked.
Change<PlantView> runMaster(const RunOptions& options, const Project& project);

Change<Done> setOwnMode(dp::Mode mode);
Change<Done> setOwnSlaveActive(Address slave, bool active, const Project* project);
/// Sends the slaves what has changed in the project. One with other modules is started anew. If it fails, nothing
/// has changed.
Change<Done> applyProject(const Project& project);
/// Whoever calls these two has had the user's consent to writing outputs.
Task<Result<Done>> writeOutputs(Online online, OutputPatch patch);
Task<Result<Done>> zeroOutputs(Online online);

} // namespace bw::core
