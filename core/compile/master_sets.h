#pragma once

#include "core/compile/compile.h"
#include "protocol/dp/parameter_sets.h"

namespace bw::core {

/// All that one class-1 master is loaded with.
struct MasterSets {
    dp::BusSet bus;
    std::vector<dp::SlaveSet> slaves; ///< by address

    bool operator==(const MasterSets&) const = default;
};

/// The parameter set of one slave.
dp::SlaveSet setOf(const Station& station, const CompiledSlave& slave);

/// Leaves out a slave whose bytes do not fit in telegrams. The caller must check for other errors.
MasterSets setsOf(const Project& project, const Compiled& compiled, const Station& master);

/// The project's DP master at `address`, or else its only one.
Result<const Station*> dpMasterOf(const Project& project, std::optional<int> address);

/// Fails with the first error that concerns the bus, this master or one of its active slaves.
Result<> checkRunnable(const Project& project, const Compiled& compiled, const Station& master);

/// What Buswright runs in the place of a project's master. A slave with an error is left out, and blocks no other.
struct RunnableSets {
    MasterSets sets;
    Findings leftOut; ///< one for each such slave that is active, with its first error
};

/// Fails if the bus or the master has an error, or no slave is left.
Result<RunnableSets> runnableSetsOf(const Project& project, const Station& master);

/// Whether the slave's identifiers and data each fit in a telegram.
bool fitsTelegrams(const SlaveLayout& layout);

/// Add_Tab as Hilscher's masters take it: the counts of input and output ranges, and then a word for each, which has
/// its address and the top bit for "counted in bytes". Unconfirmed: that the words are big-endian on the bus.
Result<Bytes> addressTableOf(const AddressTable& addresses, Address slave);

} // namespace bw::core
