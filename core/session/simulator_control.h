#pragma once

#include "core/session/procedure.h"
#include "core/simulation/simulator_command.h"

namespace bw::core {

/// Fails on a real bus.
Task<Result<>> commandSimulator(Online online, SimulatorCommand command);

} // namespace bw::core
