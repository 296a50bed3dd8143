#pragma once

#include "core/compile/slave_layout.h"
#include "core/simulation/simulator_command.h"
#include "protocol/sim/dp_slave.h"

/// What the simulator makes of a project's stations.
namespace bw::core {

fdl::Identity identityOf(const Station& station);
/// What the simulated slave supports. A slave without a GSD file supports everything.
sim::DpProfile profileOf(const Station& station, const SlaveLayout& layout, BaudRate rate);

/// Applies a command to a simulated slave. `station` describes that slave, and is updated when a module is swapped.
Result<> commandSlave(sim::DpSlave& slave, Station& station, const SimulatorCommand::DpAction& action);

} // namespace bw::core
