#pragma once

#include "core/model/project.h"

/// What a GSD file lets a user do with a slave's modules. Positions count from 0.
namespace bw::core {

/// Inserts the GSD file's fixed preset modules at the front, unless the slave already has one of them.
void addPinnedModules(Station& slave);

/// Whether the module at `position` may be moved, replaced or removed. A wrong module in a fixed slot always may.
bool isModuleEditable(const Station& slave, std::size_t position);

bool canPlug(const Station& slave, const gsd::Module& module);

/// Plugs the module into the next free slot. If the device has only one slot, replaces the module in it.
void plugModule(Station& slave, const gsd::Module& module);

} // namespace bw::core
