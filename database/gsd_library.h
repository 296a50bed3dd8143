#pragma once

#include "core/recover/adoption.h"
#include "database/catalog.h"
#include "protocol/capture/statistics.h"

namespace bw::database {

/// Where the GSD files for slaves that were found come from, the first before the last.
struct GsdLibrary {
    std::vector<core::GsdHandle> atHand{};
    QStringList paths{}; ///< files and folders
    Catalog catalog{};

    /// Fails for a path that has no GSD files. It reads the disk.
    core::Result<core::Proposal> propose(core::FoundBus bus) const;
    /// `project`, and the slaves that it lacks as far as their start-ups match a GSD file: the best names for traffic.
    core::Result<core::Project> namesFor(const capture::Statistics& traffic, core::Project project) const;
};

} // namespace bw::database
