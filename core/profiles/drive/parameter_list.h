#pragma once

#include "core/base/result.h"
#include "protocol/profidrive/parameters.h"

#include <QStringList>

/// A list of a drive's parameters, as it is kept in a file.
namespace bw::core {

/// One element of a parameter, with its value.
struct DriveSetting {
    profidrive::Place place;
    profidrive::Value value;

    bool operator==(const DriveSetting&) const = default;
};
using DriveSettings = std::vector<DriveSetting>;

/// Reads numbers and ranges, such as "1080-1082, 2000".
Result<std::vector<std::uint16_t>> parseDriveNumbers(const QString& text);

/// A head row, and a row for each setting.
std::vector<QStringList> rowsOf(const DriveSettings& settings);
/// Reads a CSV file of those rows.
Result<DriveSettings> readDriveSettings(const QString& path);

} // namespace bw::core
