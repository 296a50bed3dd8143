#pragma once

namespace bw::fms {

/// A station's FMS settings.
struct Settings {
    bool waitForRing = false; ///< jobs are refused, rather than kept waiting, while the station is not in the ring
    int password = 0;
    int accessGroups = 0;
    int autoInitiateMs = 0;       ///< The time between two rounds of opening the closed connections. 0 turns this off.
    int autoInitiateGapMs = 2000; ///< The time between two connections within a round.

    int logicalStatus = 0; ///< This and `physicalStatus` are what the Status service tells.
    int physicalStatus = 0;

    bool operator==(const Settings&) const = default;
};

} // namespace bw::fms
