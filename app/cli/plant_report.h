#pragma once

#include "app/cli/command.h"
#include "core/dp/plant_view.h"
#include "core/online/device_state.h"

/// How the commands that run or watch slaves tell of them.
namespace bw::cli {

/// With the values of the signals that the project names.
Report reportOf(const core::PlantView& view, const core::Project* project);
Report reportOf(const core::DeviceState& device);

/// Prints what comes and goes to standard error, and with `showData` each change of inputs and outputs. `history`
/// gets the former, and must outlive the listener.
core::PlantListener printChanges(Json& history, bool showData);

} // namespace bw::cli
