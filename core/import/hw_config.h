#pragma once

#include "core/import/foreign_plant.h"

namespace bw::core {

/// Reads what "Station > Export" of STEP 7's HW Config writes. `shown` is the file's name for messages.
Result<ForeignSource> readHwConfig(const QString& text, const QString& shown, const ImportOptions& options);

} // namespace bw::core
