#pragma once

#include "core/online/simulation.h"

namespace bw::bench {

/// Slaves with two bytes each way, and a master at 0.
inline core::Project plantOf(int slaves) {
    core::Project project;
    project.add({.kind = core::StationKind::DpMaster});
    for (int address = 1; address <= slaves; ++address) {
        project.add({.address = address, .dp = {.ident = 1, .cfg = {0x31}}});
    }
    return project;
}

} // namespace bw::bench
