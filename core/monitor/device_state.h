#pragma once

#include "core/session/bus_status.h"
#include "protocol/dp/parameter_sets.h"

#include <QStringList>

namespace bw::core {

/// The state of our own station, shown with the lamps and counters of a PROFIBUS card.
struct DeviceState {
    enum class Light : std::uint8_t { Off, Flashing, On };

    struct Lamp {
        const char* key;
        QString title;
        Light light;
        QString meaning;
    };

    struct Value {
        const char* key;
        QString title;
        std::int64_t number;
        QString text;
    };

    BusStatus bus{};
    std::optional<dp::Mode> mode{}; ///< while we run as a class-1 master
    int activeSlaves = 0;
    int exchangingSlaves = 0;

    /// Ready, run, error and token.
    std::vector<Lamp> lamps() const;
    /// The bus parameters in use, and the counters of the line.
    std::vector<Value> values() const;
    /// A head row, and a row for each service that has been used.
    std::vector<QStringList> serviceRows() const;
};

/// "on", "flashing" or "off": never translated.
QString keyOf(DeviceState::Light light);

} // namespace bw::core
