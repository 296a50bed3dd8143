#pragma once

#include "core/simulation/scenario.h"

namespace bw::core {

inline constexpr QLatin1StringView kSimulatedPrefix("sim:");
inline constexpr QLatin1StringView kTcpPrefix("tcp:");

/// How to reach a bus, and who to be on it.
struct Connection {
    QString port;                       ///< "/dev/ttyUSB0", "COM3", "tcp:HOST:PORT" or "sim:PROJECT"
    std::optional<Scenario> scenario{}; ///< what a "sim:" port stands for; database::prepare reads it
    std::optional<BaudRate> rate{};     ///< empty: the project's, or else 1.5 Mbit/s
    bool detectRate = false;            ///< listen for it instead
    Address address{};
    std::optional<BitTime> slotTime{}; ///< empty: what the adapter needs
    bool forceJoin = false;
    std::optional<Project> project{}; ///< names, GSD texts and bus parameters

    const Project* plan() const { return project ? &*project : nullptr; }
    bool isSimulated() const { return port.startsWith(kSimulatedPrefix); }
};

} // namespace bw::core
