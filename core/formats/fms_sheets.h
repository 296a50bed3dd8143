#pragma once

#include "core/base/result.h"
#include "core/model/project.h"

/// A station's CRL and its objects as CSV, a row for each, with the keys of the text format as headings.
namespace bw::core {

enum class Sheet : std::uint8_t { Crl, Objects };

constexpr int kSheetLimitMegabytes = 4;

Result<> exportSheet(const Station& station, Sheet sheet, const QString& path);

struct ImportedSheet {
    FmsStation fms;    ///< with the imported CRL or objects in place of the old ones
    Findings findings; ///< with their lines. If one is an error, `fms` is not to be used.
};

/// Finds encoding, separator and the row of headings by itself. An empty cell takes its default.
Result<ImportedSheet> importSheet(const Station& station, Sheet sheet, const QString& path);

} // namespace bw::core
