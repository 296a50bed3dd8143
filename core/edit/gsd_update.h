#pragma once

#include "core/model/project.h"

namespace bw::core {

struct GsdUpdate {
    Station station;
    /// What did not fit or has changed its form, and then the problems that the project will newly have.
    Findings findings{};
};

/// One of the project's stations on another revision or language of its GSD file, with its modules and what its
/// parameters mean. Fails for a station without a GSD file, and between a master's file and a slave's.
Result<GsdUpdate> updateGsd(const Project& project, const Station& station, const GsdHandle& newer);

} // namespace bw::core
