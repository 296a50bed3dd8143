#pragma once

#include "core/model/project.h"
#include "protocol/dp/timing.h"

namespace bw::core {

struct BusValueInfo {
    enum class Unit : std::uint8_t { Bits, Milliseconds, None };

    BusValue value;
    const char* key;   ///< in the text format and the project file
    const char* title; ///< to be passed through core::tr
    Unit unit;
    int min;
    int max;
};

/// In the order of BusValue.
std::span<const BusValueInfo> busValues();
const BusValueInfo& infoOf(BusValue value);

struct BusFigure {
    int value = 0;      ///< in effect: the user's, clamped to its limits, or else the calculated one
    int calculated = 0; ///< from the stations, and from the other values in effect
    QString reason{};   ///< explains the calculated value
    std::optional<StationId> forcedBy{};
};

struct BusTiming {
    fdl::Parameters parameters;
    std::map<BusValue, BusFigure> figures;
    /// The least time between two polls of a slave: that of the slowest device, or a cycle that the user has set.
    std::chrono::microseconds minSlaveInterval{};

    const BusFigure& operator[](BusValue value) const { return figures.at(value); }
    BitTime cycle() const { return {(*this)[BusValue::Cycle].value}; }
    std::chrono::milliseconds watchdog() const { return std::chrono::milliseconds((*this)[BusValue::Watchdog].value); }
    /// The FDL parameters for one master. DP and FMS masters differ in TTR.
    fdl::Parameters parametersFor(const Station& master) const;
    /// The value as a time, if it is one.
    std::optional<double> milliseconds(BusValue value) const;
};

/// The formulas are in docs/bus-parameters.md.
BusTiming calculateTiming(const Project& project, std::span<const dp::DataLengths> slaves);

Findings checkTiming(const Project& project, const BusTiming& timing);

} // namespace bw::core
