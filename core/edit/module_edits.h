#pragma once

#include "core/model/project.h"

/// What a GSD file lets a user do with a slave's modules. Positions count from 0.
namespace bw::core {

/// Puts them in front, unless the slave has any of them.
void addPinnedModules(Station& slave);

/// Whether the module there may be moved, replaced or removed. One that is out of place always may.
bool isLoose(const Station& slave, std::size_t position);

bool canPlug(const Station& slave, const gsd::Module& module);

/// Into the next free slot; or in place of the last module, where a device has only one slot.
void plugModule(Station& slave, const gsd::Module& module);

} // namespace bw::core
