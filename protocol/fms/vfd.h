#pragma once

#include "protocol/fms/directory.h"
#include "protocol/fms/outcome.h"
#include "protocol/fms/settings.h"

namespace bw::fms {

/// What all relationships of a station share. Its virtual field devices differ only in their objects.
struct Vfd {
    Settings settings{};
    Identity identity{};
    lli::Wire wire{};
    std::map<int, Directory> directories{}; ///< By VFD pointer. There is always one for 0.
    bool hasPointers = false;
    std::function<void(const Indication&)> listener = [](const Indication&) {};
    std::map<int, int> passwordsInUse{}; ///< The passwords of the connected clients, by CREF.
    bool disabled = false;

    Directory& directoryOf(const lli::Entry& entry) {
        return directories.at(hasPointers && directories.contains(entry.vfd) ? entry.vfd : 0);
    }
};

} // namespace bw::fms
