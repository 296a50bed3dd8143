#pragma once

#include "core/import/foreign_plant.h"

namespace bw::core {

/// Reads a project of STEP 7 V5. docs/importing.md says how much is known of its format.
Result<ForeignSource> readStep7Project(const QString& path, const ImportOptions& options);

} // namespace bw::core
