#pragma once

#include "core/online/device_state.h"

/// The slaves as they are at one moment, whether we run them or only watch.
namespace bw::core {

enum class SlaveState : std::uint8_t {
    Stopped,
    Deactivated,
    Starting,
    Missing,
    Locked,
    ParameterFault,
    ConfigurationFault,
    BadAnswer,
    NotReady,
    DataExchange,
};

/// "data-exchange": never translated, as programs read it.
QString keyOf(SlaveState state);
QString textOf(SlaveState state);
/// By its diagnosis alone, with the flags that a master adds.
SlaveState stateOf(const dp::Diagnosis& diagnosis);

/// "operate": never translated.
QString keyOf(dp::Mode mode);
std::optional<dp::Mode> modeOf(const QString& key);
QString textOf(dp::Mode mode);

struct SlaveView {
    Address address;
    SlaveState state = SlaveState::Stopped;
    Bytes inputs{};
    Bytes outputs{};
    Findings findings{}; ///< errors and warnings, each with the station named
};

struct CycleTimes {
    std::int64_t count = 0;
    double meanUs = 0;
    double shortestUs = 0;
    double longestUs = 0;

    void add(double microseconds);
};

struct PlantView {
    std::optional<dp::Mode> mode{};   ///< empty while we only watch
    std::chrono::milliseconds time{}; ///< on the bus, since it began
    CycleTimes cycles{};              ///< of those in which every active slave exchanged data
    std::vector<SlaveView> slaves{};
    Findings ownFindings{};              ///< about the master
    std::optional<DeviceState> device{}; ///< in the last view of a run

    const SlaveView* at(int address) const;
    Findings findings() const;
};

/// Is called on the session's thread: at once when the findings change, and else about ten times a second.
using PlantListener = std::function<void(const PlantView&)>;

/// The errors and warnings in a diagnosis, each with the station named.
Findings troublesIn(const dp::Diagnosis& diagnosis, int address, const Project* project,
                    const std::optional<Bytes>& actualCfg);

/// Reads the diagnosis, inputs and outputs of the project's slaves, or of those that are `chosen`, over and over until
/// it is stopped or `time` is up. It changes nothing, and needs another master to run them.
Task<Result<PlantView>> watchPlant(Online online, std::vector<Address> chosen,
                                   std::optional<std::chrono::milliseconds> time, PlantListener listener);

} // namespace bw::core
