#pragma once

#include "core/model/project.h"
#include "core/report/printout.h"

namespace bw::core {

struct Acceptance;

/// The bus diagram, bus parameters, stations, address table, CRLs and directories. With an acceptance, what was found
/// on the bus comes before them.
Printout printoutOf(const Project& project, const Acceptance* acceptance = nullptr);

} // namespace bw::core
