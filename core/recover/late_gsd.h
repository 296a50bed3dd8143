#pragma once

#include "core/compile/compile.h"
#include "core/edit/gsd_update.h"

namespace bw::core {

/// Like `updateGsd`, and also for a slave without a GSD file. That gets the modules and parameters that give exactly
/// its bytes, and keeps its addresses and signals. One that has no bytes gets the modules that it names.
Result<GsdUpdate> giveGsd(const Project& project, const Station& station, const GsdHandle& file);

/// The second half of that. `compiled` is the slave as it is now, and may be null. Of equally good files, the earlier
/// wins.
Result<GsdUpdate> withModules(const Station& raw, const CompiledSlave* compiled, const std::vector<GsdHandle>& files);

} // namespace bw::core
