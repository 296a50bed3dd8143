#pragma once

#include "core/base/result.h"
#include "core/compile/fms_pairing.h"

namespace bw::core {

struct Connected {
    int firstCref = 0;
    int secondCref = 0;
    QString summary;
};

/// Picks free SAPs and CREFs, and gives both stations their entry. Of a broadcast or multicast, `first` is the sender;
/// an entry that it has for that is used again. Nothing is changed if it fails.
Result<Connected> connectStations(Project& project, StationId first, StationId second, lli::Type type, lli::User user);

} // namespace bw::core
