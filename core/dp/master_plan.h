#pragma once

#include "core/compile/master_sets.h"
#include "core/session/link.h"

namespace bw::core {

/// What a project gives the master at our own address.
struct MasterPlan {
    std::shared_ptr<const Project> project;
    std::shared_ptr<const MasterSets> planned; ///< as they were compiled
    MasterSets fitted;                         ///< with the times that this line needs
    Findings findings{};
    Findings leftOut{};
};

/// Fails for a project that has errors in its bus, no master at our own address, or no slaves for it.
Result<MasterPlan> planMaster(const Link& link, std::shared_ptr<const Project> project);

/// The shortest watchdog that is safe behind this line, as a PC cannot guarantee cycle times. Zero on a simulated bus.
std::chrono::milliseconds leastWatchdog(const Link& link, std::size_t slaves);
/// Switches the watchdog on, and makes it at least `least` long.
void raiseWatchdog(dp::SetPrm& prm, const Station* planned, std::chrono::milliseconds least);

/// The watchdog time that these parameters give, or zero. `planned` may be null.
std::chrono::milliseconds watchdogOf(const dp::SetPrm& prm, const Station* planned);

} // namespace bw::core
