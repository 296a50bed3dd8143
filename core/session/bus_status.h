#pragma once

#include "protocol/fdl/master.h"

namespace bw::core {

/// Our own station and its token ring at one moment.
struct BusStatus {
    Address address{};
    fdl::Parameters parameters{};
    fdl::Master::Presence presence = fdl::Master::Presence::Offline;
    bool hasObstacle = false;
    std::vector<Address> masters{}; ///< the ring, while we are in it
    std::optional<double> rotationMs{};
    fdl::Counters counters{};
};

BusStatus statusOf(const fdl::Master& master);

} // namespace bw::core
