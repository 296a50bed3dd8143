#pragma once

#include "core/explain/connection_state.h"
#include "core/fms/services.h"

namespace bw::core {

/// Reads objects of FMS partners again and again, and reports what comes in meanwhile.
class FmsWatch {
public:
    struct Reading {
        std::chrono::milliseconds time; ///< on the bus, since the watch began
        FmsTarget target;
        Result<FmsReading> value;
    };
    struct Arrival {
        std::chrono::milliseconds time;
        FmsNews news;
    };
    struct Options {
        std::vector<FmsTarget> targets{};
        std::chrono::milliseconds interval{500}; ///< between two rounds of reading
        /// Only what arrives over this CREF is reported. If we are the one who calls, its connection is kept open.
        std::optional<int> cref{};
        // Without either, it goes on until it is stopped. Without targets, `count` is of reports, events and data.
        std::optional<std::int64_t> count{};
        std::optional<std::chrono::milliseconds> time{};
        /// Served in place of the project's values, by index.
        std::vector<std::pair<int, QString>> ownValues{};
        Feed<Reading> readings{};
        Feed<Arrival> arrivals{};
    };
    struct Summary {
        struct Connection {
            lli::Entry entry;
            ConnectionState state;
            int indications = 0;
        };
        std::vector<Connection> connections{};
        bool missedCount = false; ///< it ended before `count` was reached
    };

    explicit FmsWatch(Options options) : options_(std::move(options)) {}

    /// Stands in for the project's station for the length of the watch. A reading that fails ends it.
    Procedure<Summary> alone() const;
    /// Uses the station that `serveFms` is running, which also gets what arrives. A reading that fails is reported, and
    /// tried again in the next round.
    Procedure<Summary> beside() const;

private:
    Options options_;
};

} // namespace bw::core
