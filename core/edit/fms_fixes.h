#pragma once

#include "core/model/project.h"

/// Following the advice of the FMS checks.
namespace bw::core {

/// Follows the advice of a finding that is `fixable`. False if the project does not have that finding.
bool applyFix(Project& project, const Finding& finding);
/// Fixes errors, one after another, until none that is fixable is left. Returns those that it has fixed.
Findings applyFixes(Project& project);

} // namespace bw::core
