#pragma once

#include "core/compile/compile.h"

/// PROFIsafe modules in a project. Buswright starts them, and is no F-host.
namespace bw::core {

/// Says that F-modules stay passivated, and finds F-addresses that are used twice on the bus.
Findings checkSafety(const Project& project, std::span<const CompiledSlave> slaves);

/// Where the status bytes of the F-modules stand among the slave's inputs.
std::vector<std::size_t> safetyStatusBytes(const SlaveLayout& layout);

/// Fails unless the outputs of every F-module are zero. No other bytes are ever sent to one, as they might be a valid
/// safety telegram.
Result<> checkNoSafetyOutputs(const Station& slave, ByteView outputs);

} // namespace bw::core
