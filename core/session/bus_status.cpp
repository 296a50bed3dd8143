#include "core/session/bus_status.h"

namespace bw::core {

BusStatus statusOf(const fdl::Master& master) {
    BusStatus status{.address = master.address(),
                     .parameters = master.parameters(),
                     .presence = master.presence(),
                     .hasObstacle = master.obstacle().has_value(),
                     .counters = master.counters()};
    status.counters.services.insert(master.responder().counts().begin(), master.responder().counts().end());
    if (master.presence() == fdl::Master::Presence::InRing) {
        status.masters = master.ring().masters();
        if (const auto rotation = master.rotationTime()) {
            status.rotationMs = toMilliseconds(*rotation, status.parameters.rate);
        }
    }
    return status;
}

} // namespace bw::core
