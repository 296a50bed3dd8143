#pragma once

#include "app/cli/command.h"
#include "core/monitor/journal.h"

namespace bw::cli {

/// A command's own parameters, and then --log and --log-size.
std::vector<Parameter> withLogOptions(std::vector<Parameter> own);

/// Opens the logbook that --log names, if it is given. Stations get their names from `project`, which may be null.
Result<std::optional<core::Journal::Settings>> logOf(const Arguments& arguments, const core::Project* project);

} // namespace bw::cli
