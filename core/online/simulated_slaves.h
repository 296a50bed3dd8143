#pragma once

#include "core/project/slave_layout.h"
#include "protocol/sim/dp_slave.h"

/// What the simulator makes of a project's stations.
namespace bw::core {

fdl::Identity identityOf(const Station& station);
/// One without a GSD file can do everything.
sim::DpProfile profileOf(const Station& station, const SlaveLayout& layout);

/// Obeys "inputs", "diag", "alarm", "record" or "swap". The last changes `station`, which is what the slave is made of.
Result<> commandSlave(sim::DpSlave& slave, Station& station, const QString& verb, const QString& rest);

/// The whole number at this place among the words of a simulator command.
std::optional<int> numberAt(const QString& words, int position);
Result<Bytes> bytesIn(const QString& text);

} // namespace bw::core
