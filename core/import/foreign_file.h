#pragma once

#include "core/import/foreign_plant.h"

namespace bw::core {

/// Whether this is what `readForeignFile` reads: a STEP 7 project as a folder, .s7p file or ZIP archive, an export of
/// HW Config, or a configuration of pyprofibus.
bool isImportable(const QString& path);

/// Fails for a file of another tool, with what it is and what to do about it.
Result<> refuseForeign(const QString& path);

Result<ForeignSource> readForeignFile(const QString& path, const ImportOptions& options);

} // namespace bw::core
