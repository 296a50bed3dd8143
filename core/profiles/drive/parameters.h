#pragma once

#include "core/profiles/drive/channel.h"
#include "core/profiles/drive/parameter_list.h"
#include "core/session/change.h"

/// Reading and writing a drive's parameters.
namespace bw::core {

Task<Result<profidrive::Value>> readDriveParameter(Online online, DriveAccess access, profidrive::Place place);

/// Reads the parameter to learn its type, writes the elements, and gives what the drive holds afterwards.
Change<profidrive::Value> writeDriveParameter(const DriveAccess& access, profidrive::Place place,
                                              const QStringList& elements, const Project* project);

/// Every element of these parameters. Numbers that the drive does not have are passed over.
Task<Result<DriveSettings>> readDriveSettings(Online online, DriveAccess access, std::vector<std::uint16_t> numbers);

struct DriveDifference {
    DriveSetting wanted;
    profidrive::Value found;                ///< It has an error if it could not be read.
    std::optional<std::uint16_t> refusal{}; ///< of the write

    /// The parameter, the file's value, and the drive's.
    QStringList cells() const;
};
using DriveDifferences = std::vector<DriveDifference>;

Task<Result<DriveDifferences>> compareDriveSettings(Online online, DriveAccess access, DriveSettings settings);
/// Writes the settings that differ, and gives those that still do. It leaves the drive's address and identity alone.
Change<DriveDifferences> restoreDriveSettings(const DriveAccess& access, const DriveSettings& settings,
                                              const Project* project);

} // namespace bw::core
