#pragma once

#include "protocol/fdl/master.h"

#include <stop_token>

namespace bw::fdl {

struct LiveStation {
    Address address;
    StationType type;

    bool operator==(const LiveStation&) const = default;
};

using Progress = std::function<void(int done, int total)>;

/// Asks every address from 0 to 126 for its status, since the GAP polls of the ring end at the HSA. Silent addresses
/// are asked a second time: a slave that is searching for the rate misses its first requests.
/// Empty if it was stopped, or the master went offline.
Task<std::optional<std::vector<LiveStation>>> readLiveList(Master& master, std::stop_token stop = {},
                                                           Progress progress = {});

} // namespace bw::fdl
