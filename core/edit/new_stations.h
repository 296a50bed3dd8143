#pragma once

#include "core/model/project.h"

/// What a project and its stations look like when the user adds them.
namespace bw::core {

/// A project with a master at address 1.
Project newProject();
/// A station at a free address, with its initial modules. A null `gsd` gives a slave that is configured by raw bytes.
Station newStation(const Project& project, const GsdHandle& gsd);
Station newMaster(const Project& project);
Station newFmsStation(const Project& project, bool master);
/// A copy that fits into `project`: at the next free address, with a name of its own, and with a master that is there.
Station copyFor(const Project& project, Station station);

} // namespace bw::core
