#pragma once

#include "core/base/result.h"

#include <QStringList>

#include <vector>

namespace bw::core {

/// The texts of the first sheet of an .xlsx file, in its first 26 columns. `shown` is its name for messages.
Result<std::vector<QStringList>> readSpreadsheet(const QByteArray& content, const QString& shown);

} // namespace bw::core
