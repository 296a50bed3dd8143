#pragma once

#include "core/explain/diagnosis.h"
#include "core/simulation/scenario.h"
#include "protocol/adapter/port.h"

namespace bw::core {

inline constexpr QLatin1StringView kSimulatedPrefix("sim:");
inline constexpr QLatin1StringView kTcpPrefix("tcp:");
inline constexpr QLatin1StringView kRfc2217Prefix("rfc2217:");

/// How to reach a bus, and who to be on it.
struct Connection {
    QString port; ///< "/dev/ttyUSB0", "COM3", "tcp:HOST:PORT", "rfc2217:HOST:PORT" or "sim:PROJECT"
    std::optional<Scenario> scenario{}; ///< what a "sim:" port stands for; database::prepare reads it
    std::optional<BaudRate> rate{};     ///< empty: the project's, or else 1.5 Mbit/s
    bool detectRate = false;            ///< listen for it instead
    Address address{};
    std::optional<BitTime> slotTime{}; ///< empty: what the adapter needs
    bool forceJoin = false;
    adapter::Rts rts = adapter::Rts::Unused;
    std::optional<Project> project{}; ///< names, GSD texts and bus parameters
    std::optional<WireValues> wire{}; ///< empty: the project's
    GsdLookup findGsd{};              ///< for the texts of devices that the project lacks; database::prepare sets it

    const Project* plan() const { return project ? &*project : nullptr; }
    bool isServer() const { return port.startsWith(kTcpPrefix) || port.startsWith(kRfc2217Prefix); }
    bool isSimulated() const { return port.startsWith(kSimulatedPrefix); }
};

} // namespace bw::core
