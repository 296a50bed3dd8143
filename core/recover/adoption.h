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
    std::optional<fdl::Parameters> announced{}; ///< what a master has broadcast, where `parameters` are unknown
    std::optional<BitTime> measuredCycle{};
    WireTable wire{};
};

FoundBus foundIn(const MasterSets& sets);

struct Adoption {
    FoundSlave slave;
    bool hasGsd = false;              ///< some file has its ident number
    std::vector<Reading> readings{};  ///< of all files, the likeliest first
    std::size_t chosen = 0;           ///< index into `readings`; past the end means raw bytes
    std::vector<std::size_t> picks{}; ///< for each slot, the index of the chosen alternative

    const Reading* reading() const { return chosen < readings.size() ? &readings[chosen] : nullptr; }
    void choose(std::size_t reading);
    Station station() const { return stationOf(slave, reading(), picks); }
    /// What is uncertain about this slave.
    Findings findings() const;
};

struct Proposal {
    FoundBus bus;
    std::vector<Adoption> slaves{};

    /// The proposed project. If no master was found, it gets one at a free address.
    Project project() const;
    /// Like `project`, but a station of `old` that matches what was found keeps its id and its settings.
    Project updated(const Project& old) const;
    Findings findings() const;
};

/// Matches the found slaves with GSD files. Of equally good files, the earlier one wins.
Proposal propose(FoundBus bus, const std::vector<GsdHandle>& files);

/// A calculated TTR has room for much that the plant may not have. If that alone makes a watchdog look too short,
/// then TTR is cut down, as far as the measured cycle allows.
void fitRotationToWatchdogs(Project& project, BitTime measuredCycle);

} // namespace bw::core
