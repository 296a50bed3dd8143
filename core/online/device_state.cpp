#include "core/online/device_state.h"

#include "core/base/text.h"
#include "core/dp/own_master.h"

namespace bw::core {

DeviceState deviceStateOf(Link& link) {
    const fdl::Master& master = link.master();
    DeviceState state{.address = master.address(),
                      .parameters = master.parameters(),
                      .presence = master.presence(),
                      .isAlone = master.ring().alone(),
                      .hasObstacle = master.obstacle().has_value(),
                      .counters = master.counters()};
    if (const auto own = link.ownMaster()) {
        state.mode = own->dp().mode();
        for (const auto& [address, slave] : own->dp().slaves()) {
            state.activeSlaves += slave.set().active && state.mode >= dp::Mode::Clear ? 1 : 0;
            state.exchangingSlaves += slave.isExchanging() ? 1 : 0;
        }
    }
    return state;
}

std::vector<DeviceState::Lamp> DeviceState::lamps() const {
    using enum Light;
    const bool isInRing = presence == fdl::Master::Presence::InRing;
    Lamp run{"run", tr("Run"), Off, tr("We only listen.")};
    if (exchangingSlaves > 0) {
        run = {run.key, run.title, On, compose(tr("Slaves in data exchange: %1."), exchangingSlaves)};
    } else if (isInRing) {
        run = {run.key, run.title, Flashing, tr("We may send, and exchange data with no slave.")};
    }
    Lamp error{"error", tr("Error"), Off, tr("There is none.")};
    if (hasObstacle) {
        error = {error.key, error.title, On, tr("We had to stay off the bus, or to leave it.")};
    } else if (exchangingSlaves < activeSlaves) {
        error = {error.key, error.title, On,
                 compose(tr("Slaves not in data exchange: %1."), activeSlaves - exchangingSlaves)};
    }
    Lamp token{"token", tr("Token"), Off, tr("We are not in the token ring.")};
    if (isInRing) {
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
                     info.unit == BusValueInfo::Unit::Bits ? bitsText({figure}, parameters.rate) : toText(figure)};
    };
    using enum BusValue;
    return {number("address", tr("Own address"), address.value()),
            {"baud", tr("Rate"), bitsPerSecond(parameters.rate), toText(parameters.rate)},
            ofBus(SlotTime, parameters.slotTime.bits),
            ofBus(MinTsdr, parameters.minTsdr.bits),
            ofBus(MaxTsdr, parameters.maxTsdr.bits),
            ofBus(QuietTime, parameters.quietTime.bits),
            ofBus(SetupTime, parameters.setupTime.bits),
            ofBus(TargetRotation, parameters.targetRotation.bits),
            ofBus(GapFactor, parameters.gapFactor),
            ofBus(HighestStation, parameters.highestStation.value()),
            ofBus(Retries, parameters.retries),
            number("repeated", tr("Requests repeated"), counters.retries),
            number("heard", tr("Telegrams heard"), counters.delimiters),
            number("damaged", tr("Damaged telegrams"), counters.delimiterErrors)};
}

std::vector<QStringList> DeviceState::serviceRows() const {
    std::vector<QStringList> rows{{tr("Service"), tr("Requests"), tr("Confirmed"), tr("Failed"), tr("Indications")}};
    for (const auto& [name, count] : counters.services) {
        rows.push_back({toText(name), toText(count.requests), toText(count.positive), toText(count.negative),
                        toText(count.indications)});
    }
    return rows;
}

QString keyOf(DeviceState::Light light) {
    return std::array{"off", "flashing", "on"}.at(static_cast<std::size_t>(light));
}

} // namespace bw::core
