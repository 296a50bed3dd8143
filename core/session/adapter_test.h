#pragma once

#include "core/session/connection.h"
#include "core/session/procedure.h"

namespace bw::core {

struct AdapterReport {
    struct Latency {
        std::optional<Address> station{}; ///< that answered; empty where only our own echo could be timed
        int samples = 0;
        /// The median and the longest round trip, without the time on the wire.
        double medianMs = 0;
        double longestMs = 0;
    };

    BaudRate rate = BaudRate::M1_5;
    std::optional<Latency> latency{};
    bool echoes = false;
    int lost = 0; ///< requests to that station that had no answer
    std::optional<double> exchangesPerSecond{};
    std::vector<BaudRate> accepted{}; ///< by the driver; empty where that is not known

    /// What it needs at that rate.
    BitTime slotTimeAt(BaudRate other) const;
    /// Names and values.
    std::vector<QStringList> factRows() const;
    /// A head row, and a row for each rate.
    std::vector<QStringList> rateRows() const;
    Findings findings() const;
};

/// Asks one station for its FDL status a number of times, which changes nothing. Without `station`, the first that
/// answers.
Task<Result<AdapterReport>> measureAdapter(Online online, std::optional<Address> station);

/// Sets a serial port to each rate, and sends nothing. Any other port has none. Those of DP come first.
std::vector<BaudRate> acceptedRates(const Connection& connection);

} // namespace bw::core
