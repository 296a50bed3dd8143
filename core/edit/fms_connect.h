#pragma once

#include "core/base/result.h"
#include "core/compile/fms_pairing.h"

namespace bw::core {

struct Connected {
    int firstCref = 0;
    int secondCref = 0;
    QString summary;
};

/// Picks free SAPs and CREFs, and adds an entry to both stations. For a broadcast or multicast, `first` is the sender,
/// and a suitable entry of it is reused. On failure, the project is unchanged.
Result<Connected> connectStations(Project& project, StationId first, StationId second, lli::Type type, lli::User user);

} // namespace bw::core
