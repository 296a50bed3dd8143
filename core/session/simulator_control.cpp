#include "core/session/simulator_control.h"

#include "core/session/line.h"
#include "core/simulation/simulation.h"

namespace bw::core {

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses
Task<Result<>> commandSimulator(Online online, SimulatorCommand command) {
    Simulation* simulation = online.link.line().simulation();
    co_return simulation ? simulation->obey(command) : failure(tr("This bus is not simulated."));
}

} // namespace bw::core
