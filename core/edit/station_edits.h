#pragma once

#include "core/base/result.h"
#include "core/model/project.h"

/// Changes to several stations at once.
namespace bw::core {

/// The stations at addresses such as "3,8-12". A single address must have one; a range takes those that are there.
Result<std::vector<StationId>> stationsIn(const Project& project, const QString& addresses);

/// Sets a key of project text at each of these stations that has it: one of `settingFields`, or "parameters.NAME".
/// If it fails, the project may be changed in part.
Result<> setAtStations(Project& project, const std::vector<StationId>& stations, const QString& key,
                       const QString& text);

/// A device, or one of its modules.
struct ParameterOwner {
    StationId station{};
    std::optional<std::size_t> position{};

    bool operator==(const ParameterOwner&) const = default;
};

/// The others that can take the parameters of `source`: the same device, or the same module in such a device.
std::vector<ParameterOwner> ownersLike(const Project& project, const ParameterOwner& source);
/// A device's copy includes the modules that both have in the same slot. PROFIsafe addresses are never copied.
void copyParameters(Project& project, const ParameterOwner& source, const ParameterOwner& target);

} // namespace bw::core
