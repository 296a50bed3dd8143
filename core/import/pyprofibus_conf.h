#pragma once

#include "core/import/foreign_plant.h"

namespace bw::core {

/// `shown` is the file's name for messages. The slaves' `gsdName` is the path as it is written.
Result<ForeignPlant> readPyprofibusConf(const QString& text, const QString& shown);

/// Writes the first DP master and its active slaves, with their GSD files beside the file. The findings name what
/// pyprofibus cannot be told, such as parameters.
Result<Findings> writePyprofibusConf(const Project& project, const QString& path);

} // namespace bw::core
