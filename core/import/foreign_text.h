#pragma once

#include "core/base/result.h"

#include <QString>

#include <optional>

namespace bw::core {

/// Converts another tool's text, and ends its lines in LF. `codePage` counts unless the text is Unicode; without it,
/// the code page is guessed.
Result<QString> foreignText(QByteArrayView bytes, std::optional<int> codePage);

} // namespace bw::core
