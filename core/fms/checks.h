#pragma once

#include "core/project/project.h"

namespace bw::core {

/// What is wrong with the CRLs, within each and between partners, and with the objects. docs/fms.md lists the rules.
Findings checkFms(const Project& project);

/// Follows the advice of a finding that is `fixable`. False if the project does not have that finding.
bool applyFix(Project& project, const Finding& finding);

/// Fixes errors, one after another, until none that is fixable is left. Returns those that it has fixed.
Findings applyFixes(Project& project);

} // namespace bw::core
