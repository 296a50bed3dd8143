#pragma once

#include "core/recover/adoption.h"
#include "database/catalog.h"
#include "protocol/capture/statistics.h"

namespace bw::database {

/// The places to search for the GSD files of slaves found on a bus. They are searched in the order of the members.
struct GsdLibrary {
    std::vector<core::GsdHandle> loadedFiles{};
    QStringList paths{}; ///< files and folders
    Catalog catalog{};

    /// Matches the slaves of `bus` with GSD files. It reads from disk, and fails if a path has no GSD files.
    core::Result<core::Proposal> propose(core::FoundBus bus) const;
    /// Returns `project` plus the slaves in `traffic` that it lacks and whose start-up matches a GSD file. The result
    /// serves to name the stations in the traffic.
    core::Result<core::Project> namesFor(const capture::Statistics& traffic, core::Project project) const;
};

} // namespace bw::database
