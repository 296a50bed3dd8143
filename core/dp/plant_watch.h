#pragma once

#include "core/monitor/plant_view.h"
#include "core/session/procedure.h"

namespace bw::core {

/// Reads the diagnosis, inputs and outputs of the project's slaves, or of those that are `chosen`, over and over until
/// it is stopped or `time` is up. It changes nothing, and needs another master to run them.
Task<Result<PlantView>> watchPlant(Online online, std::vector<Address> chosen,
                                   std::optional<std::chrono::milliseconds> time, PlantFeed views);

} // namespace bw::core
