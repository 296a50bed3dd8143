#pragma once

#include "core/model/project.h"
#include "core/report/printout.h"

namespace bw::core {

struct Acceptance;

/// A report with the bus diagram, bus parameters, stations, address table, CRLs and object directories. The results of
/// an acceptance test, if given, come first.
Printout printoutOf(const Project& project, const Acceptance* acceptance = nullptr);

} // namespace bw::core
