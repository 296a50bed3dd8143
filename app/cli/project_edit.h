#pragma once

#include "app/cli/command.h"
#include "core/model/project.h"

namespace bw::cli {

/// Changes the project file PROJECT in place, unless there is --dry-run. Project text is not rewritten, which would
/// lose its comments.
Result<Report> editProject(const Arguments& arguments, const std::function<Result<Report>(core::Project&)>& edit);

/// Like `editProject`, and `edit` also gets a copy of station N.
Result<Report> editStation(const Arguments& arguments,
                           const std::function<Result<Report>(core::Project&, const core::Station&)>& edit);

/// The one whose address is the argument `name`.
Result<const core::Station*> stationOf(const core::Project& project, const Arguments& arguments, const QString& name);

} // namespace bw::cli
