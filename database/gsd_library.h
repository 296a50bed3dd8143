#pragma once

#include "core/recover/adoption.h"
#include "database/catalog.h"

namespace bw::database {

/// Where the GSD files for slaves that were found come from, the first before the last.
struct GsdLibrary {
    std::vector<core::GsdHandle> atHand{};
    QStringList paths{}; ///< files and folders
    Catalog catalog{};

    /// Fails for a path that has no GSD files. It reads the disk.
    core::Result<core::Proposal> propose(core::FoundBus bus) const;
};

} // namespace bw::database
