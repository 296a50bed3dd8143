#pragma once

#include "core/model/project.h"

namespace bw::core {

/// What is wrong with the CRLs, within each and between partners, and with the objects. docs/fms.md lists the rules.
Findings checkFms(const Project& project);

} // namespace bw::core
