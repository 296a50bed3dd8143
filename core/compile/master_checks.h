#pragma once

#include "core/compile/compile.h"

namespace bw::core {

/// Checks the slaves and the bus against the limits in their masters' DDB files. A limit that a file leaves out, or
/// gives as 0, is not checked.
Findings checkMasterLimits(const Project& project, const Compiled& compiled);

} // namespace bw::core
