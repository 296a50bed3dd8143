#pragma once

#include "core/compile/slave_layout.h"
#include "core/simulation/simulator_command.h"
#include "protocol/sim/dp_slave.h"

/// What the simulator makes of a project's stations.
namespace bw::core {

fdl::Identity identityOf(const Station& station);
/// One without a GSD file can do everything.
sim::DpProfile profileOf(const Station& station, const SlaveLayout& layout);

/// `station` is what the slave is made of, and changes with its modules.
Result<> commandSlave(sim::DpSlave& slave, Station& station, const SimulatorCommand::DpAction& action);

} // namespace bw::core
