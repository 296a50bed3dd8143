#pragma once

#include "core/compile/master_sets.h"
#include "core/recover/readings.h"

/// Making a project of what was found, with the choices that are the user's.
namespace bw::core {

/// What a scan, an upload or a capture has found.
struct FoundBus {
    BaudRate rate = BaudRate::M1_5;
    std::vector<Address> masters{};
    std::vector<FoundSlave> slaves{};
    std::map<Address, Address> owners{}; ///< the master of each slave, where it is known
    std::vector<Address> others{};       ///< passive stations that are no DP slaves
    std::optional<dp::BusSet> parameters{};
    Findings findings{};
};

FoundBus foundIn(const MasterSets& sets);

struct Adoption {
    FoundSlave slave;
    bool hasGsd = false;              ///< some file has its ident number
    std::vector<Reading> readings{};  ///< of all files, the likeliest first
    std::size_t chosen = 0;           ///< past the last: raw bytes
    std::vector<std::size_t> picks{}; ///< among the alternatives of each slot

    const Reading* reading() const { return chosen < readings.size() ? &readings[chosen] : nullptr; }
    void choose(std::size_t reading);
    Station station() const { return stationOf(slave, reading(), picks); }
    /// What is open to doubt.
    Findings findings() const;
};

struct Proposal {
    FoundBus bus;
    std::vector<Adoption> slaves{};

    /// Without a master on the bus, it gets one at a free address.
    Project project() const;
    /// The same, but with the stations of `old` that are as they were found, which keep their ids and all else.
    Project updated(const Project& old) const;
    Findings findings() const;
};

/// Of equally good files, the earlier counts.
Proposal propose(FoundBus bus, const std::vector<GsdHandle>& files);

} // namespace bw::core
