#pragma once

#include "core/model/project.h"
#include "core/report/printout.h"

namespace bw::core {

struct Acceptance;

/// Which parameters a report lists: those that differ from their default, or all.
enum class ParameterChoice : std::uint8_t { Changed, All };

/// A report with the bus diagram, bus parameters, stations, address table, CRLs and object directories. The results of
/// an acceptance test, if given, come first.
Printout printoutOf(const Project& project, const Acceptance* acceptance = nullptr,
                    ParameterChoice parameters = ParameterChoice::Changed);

/// A sheet for checking the wiring: every signal with its address, and the day on which it was tested, or room for a
/// tick.
Printout checkOutSheetOf(const Project& project);

} // namespace bw::core
