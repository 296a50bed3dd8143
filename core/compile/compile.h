#pragma once

#include "core/compile/address_table.h"
#include "core/compile/bus_timing.h"
#include "core/compile/slave_layout.h"
#include "protocol/dp/set_prm.h"

namespace bw::core {

struct CompiledSlave {
    StationId id{};
    Address address;
    SlaveLayout layout;
    dp::SetPrm prm;
    std::chrono::milliseconds watchdog{}; ///< as the factors give it; 0 if it is off
    bool usable = false;                  ///< whether its bytes are complete and can be sent
};

/// A project's bytes and times, and everything that is wrong with it. It points into the project's GSD files.
struct Compiled {
    BusTiming bus;
    std::vector<CompiledSlave> slaves; ///< by address
    AddressTable addresses;
    Findings findings; ///< errors first

    const CompiledSlave* find(StationId id) const;
};

Compiled compile(const Project& project);

/// Returns the slot time that every master needs before a USB adapter can join the ring. It is never shorter than the
/// project's devices need.
Result<int> usbSlotTime(const Project& project, bool lowLatency);

} // namespace bw::core
