#pragma once

#include "core/diagnosis/fault.h"
#include "protocol/capture/statistics.h"

#include <bitset>

namespace bw::core {

using StationSet = std::bitset<Address::kCount>;
std::vector<int> addressesIn(const StationSet& stations);

/// What every detector may know of the plant, besides the events.
class Plant {
public:
    explicit Plant(const capture::Statistics& heard) : traffic(heard) {}

    const capture::Statistics& traffic;
    std::shared_ptr<const Project> plan{};  ///< the user's project; may be null
    std::shared_ptr<const Project> names{}; ///< the same, with the devices that were recognised in the traffic
    std::optional<int> ownAddress{};        ///< once we have been in the ring
    StationSet ownSlaves{};                 ///< those that we run as their master
    StationSet watched{};                   ///< those that we read again and again

    const capture::StationRecord& at(int address) const { return traffic.stations.at(address); }
    /// The slave as `names` has it, or null.
    const Station* slaveAt(int address) const;
    /// The slaves that this master has run.
    std::vector<int> slavesOf(int master) const;
    /// Whether a master counts on this station to answer. What we ask in passing may well go to an empty address.
    bool expects(int master, int station) const;
    /// Whether it is we who ask, and not as the master of that station.
    bool isAskedInPassing(int master, int station) const { return master == ownAddress && !ownSlaves.test(station); }

    /// The longest usual cycle of any slave, or else the time of a token rotation.
    Time cycle() const;
    /// By how much a time stamp may be wrong.
    Time coarseness() const;
    /// Zero if it is off, and empty if it is unknown.
    std::optional<Time> watchdogOf(int address) const { return watchdogs_.at(address); }
    /// Works that out anew, from the slave's last Set_Prm or else from the project.
    void updateWatchdog(int address);

    enum class Polling : std::uint8_t { InTime, Overdue, Unknown };
    /// What a gap between two polls has meant for the slave's watchdog.
    Polling judge(int address, const capture::PollGap& gap) const;

private:
    void refresh() const;

    std::array<std::optional<Time>, Address::kCount> watchdogs_{};
    mutable std::optional<Time> refreshed_;
    mutable Time cycle_{};
    mutable Time coarseness_{};
    mutable Time longestResponse_{};
};

} // namespace bw::core
