#pragma once

#include "core/model/project.h"

namespace bw::core {

struct GsdUpdate {
    Station station;
    /// What was lost or changed in the update, followed by the problems that it adds to the project.
    Findings findings{};
};

/// Moves a station to another revision or language of its GSD file, keeping its modules and the meaning of its
/// parameters. Fails if the station has no GSD file, or if one file is a master's and the other a slave's.
Result<GsdUpdate> updateGsd(const Project& project, const Station& station, const GsdHandle& newer);

} // namespace bw::core
