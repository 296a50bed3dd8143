#include "core/monitor/device_state.h"

#include "core/base/text.h"
#include "core/compile/bus_timing.h"

namespace bw::core {

std::vector<DeviceState::Lamp> DeviceState::lamps() const {
    using enum Light;
    const bool isInRing = bus.presence == fdl::Master::Presence::InRing;
    Lamp run{"run", tr("Run"), Off, tr("We only listen.")};
    if (exchangingSlaves > 0) {
        run = {run.key, run.title, On, compose(tr("Slaves in data exchange: %1."), exchangingSlaves)};
    } else if (isInRing) {
        run = {run.key, run.title, Flashing, tr("We may send, and exchange data with no slave.")};
    }
    Lamp error{"error", tr("Error"), Off, tr("There is none.")};
    if (bus.hasObstacle) {
        error = {error.key, error.title, On, tr("We had to stay off the bus, or to leave it.")};
    } else if (exchangingSlaves < activeSlaves) {
        error = {error.key, error.title, On,
                 compose(tr("Slaves not in data exchange: %1."), activeSlaves - exchangingSlaves)};
    }
    Lamp token{"token", tr("Token"), Off, tr("We are not in the token ring.")};
    if (isInRing) {
        const bool isAlone = bus.masters.size() <= 1;
        token = {token.key, token.title, isAlone ? On : Flashing,
                 isAlone ? tr("We are the only master.") : tr("We share it with other masters.")};
    }
    return {{"ready", tr("Ready"), On, tr("The port is open.")}, run, error, token};
}

std::vector<DeviceState::Value> DeviceState::values() const {
    const auto number = [](const char* key, const QString& title, std::int64_t value) {
        return Value{key, title, value, toText(value)};
    };
    const auto ofBus = [&](BusValue value, std::int64_t figure) {
        const BusValueInfo& info = infoOf(value);
        return Value{info.key, tr(info.title), figure,
                     info.unit == BusValueInfo::Unit::Bits ? bitsText({figure}, bus.parameters.rate) : toText(figure)};
    };
    using enum BusValue;
    return {number("address", tr("Own address"), bus.address.value()),
            {"baud", tr("Rate"), bitsPerSecond(bus.parameters.rate), toText(bus.parameters.rate)},
            ofBus(SlotTime, bus.parameters.slotTime.bits),
            ofBus(MinTsdr, bus.parameters.minTsdr.bits),
            ofBus(MaxTsdr, bus.parameters.maxTsdr.bits),
            ofBus(QuietTime, bus.parameters.quietTime.bits),
            ofBus(SetupTime, bus.parameters.setupTime.bits),
            ofBus(TargetRotation, bus.parameters.targetRotation.bits),
            ofBus(GapFactor, bus.parameters.gapFactor),
            ofBus(HighestStation, bus.parameters.highestStation.value()),
            ofBus(Retries, bus.parameters.retries),
            number("repeated", tr("Requests repeated"), bus.counters.retries),
            number("heard", tr("Telegrams heard"), bus.counters.delimiters),
            number("damaged", tr("Damaged telegrams"), bus.counters.delimiterErrors)};
}

std::vector<QStringList> DeviceState::serviceRows() const {
    std::vector<QStringList> rows{
        {tr("Service"), tr("Requests"), tr("Confirmed"), tr("Failed"), tr("Indications"), tr("Responses")}};
    for (const auto& [name, count] : bus.counters.services) {
        rows.push_back({toText(name), toText(count.requests), toText(count.positive), toText(count.negative),
                        toText(count.indications), toText(count.responses)});
    }
    return rows;
}

QString keyOf(DeviceState::Light light) {
    return std::array{"off", "flashing", "on"}.at(static_cast<std::size_t>(light));
}

} // namespace bw::core
