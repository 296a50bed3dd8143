#include "core/explain/drive_state.h"

#include "core/base/text.h"

namespace bw::core {

std::optional<DriveWords> DriveWords::of(const profidrive::Axis& axis, ByteView outputs, ByteView inputs) {
    const auto fits = [](ByteView data, profidrive::Axis::Area area) {
        return std::ssize(data) >= area.start + area.length;
    };
    const Bytes zeros(axis.outputs.start + axis.outputs.length);
    outputs = outputs.empty() ? zeros : outputs;
    if (!axis.hasControl() || !fits(outputs, axis.outputs) || !fits(inputs, axis.inputs)) {
        return std::nullopt;
    }
    const auto percent = [&](ByteView data, int start) {
        return axis.speedLength() == 0
                   ? std::nullopt
                   : std::optional(static_cast<std::int16_t>(wordAt(data, start + 2)) * 100.0 / profidrive::kFullScale);
    };
    return DriveWords{wordAt(outputs, axis.outputs.start), wordAt(inputs, axis.inputs.start),
                      percent(outputs, axis.outputs.start), percent(inputs, axis.inputs.start)};
}

QStringList DriveWords::obstacles() const {
    using profidrive::Control;
    using profidrive::State;
    using profidrive::Status;
    const auto asks = [this](Control bit) { return has(control, bit); };
    const auto says = [this](Status bit) { return has(status, bit); };
    QStringList causes;
    const auto add = [&](bool holds, const QString& text) { causes += holds ? QStringList{text} : QStringList(); };
    add(state() == State::Fault, tr("It has a fault. Read its fault buffer, remove the cause, and then take bit 7 of "
                                    "the control word from 0 to 1."));
    if (control == 0) {
        return causes << tr("The control word is 0. The master is in Clear, or its program does not write the word.");
    }
    const bool isObeyed = asks(Control::ByBus) && says(Status::BusHasControl);
    add(!asks(Control::ByBus), tr("The drive ignores the control word: bit 10, control by the bus, is 0."));
    add(!says(Status::BusHasControl),
        tr("The drive takes its commands from its panel or its terminals: bit 9 of the status word is 0."));
    add(!asks(Control::NoCoastStop), tr("OFF2 is active: bit 1 of the control word is 0."));
    add(isObeyed && asks(Control::NoCoastStop) && !says(Status::NoCoastStop),
        tr("OFF2 is active, but not from the bus. Check the drive's terminals and its safety circuit."));
    add(!asks(Control::NoQuickStop), tr("OFF3 is active: bit 2 of the control word is 0."));
    add(isObeyed && asks(Control::NoQuickStop) && !says(Status::NoQuickStop),
        tr("OFF3 is active, but not from the bus. Check the drive's terminals and its safety circuit."));
    add(state() == State::Inhibited && asks(Control::On),
        tr("Switching on is inhibited until bit 0 of the control word has been 0, with OFF2 and OFF3 released."));
    add(!asks(Control::On), tr("It is not switched on: bit 0 of the control word is 0."));
    add(!asks(Control::EnableOperation), tr("Operation is not enabled: bit 3 of the control word is 0."));
    add(!asks(Control::EnableRamp), tr("The ramp is held at zero: bit 4 of the control word is 0."));
    add(!asks(Control::RunRamp), tr("The ramp is frozen: bit 5 of the control word is 0."));
    add(!asks(Control::EnableSetpoint), tr("The setpoint is not enabled: bit 6 of the control word is 0."));
    add(setpoint == 0, tr("The setpoint is 0."));
    add(causes.isEmpty() && state() != State::Operating, tr("The control word asks it to run, and it does not follow. "
                                                            "Check its mains supply and its enable terminals."));
    add(causes.isEmpty() && speed == 0,
        tr("It is operating, and reports no speed. Check its setpoint source, its speed limits and its brake."));
    return causes;
}

QString textOf(profidrive::State state) {
    return std::array{tr("not ready"),          tr("switching on inhibited"),
                      tr("ready to switch on"), tr("ready to operate"),
                      tr("operating"),          tr("fault")}
        .at(static_cast<std::size_t>(state));
}

QString keyOf(profidrive::State state) {
    return std::array{"not-ready", "inhibited", "ready-to-switch-on", "ready", "operating", "fault"}.at(
        static_cast<std::size_t>(state));
}

QString controlWordText(std::uint16_t word) {
    using profidrive::Control;
    for (const auto& [bit, lack] : {std::pair(Control::ByBus, tr("no control by the bus")),
                                    {Control::NoCoastStop, tr("coast stop, OFF2")},
                                    {Control::NoQuickStop, tr("quick stop, OFF3")},
                                    {Control::On, tr("off, OFF1")},
                                    {Control::EnableOperation, tr("on, operation not enabled")},
                                    {Control::EnableRamp, tr("on, ramp at zero")},
                                    {Control::RunRamp, tr("on, ramp frozen")},
                                    {Control::EnableSetpoint, tr("on, setpoint not enabled")}}) {
        if (!has(word, bit)) {
            return lack;
        }
    }
    return tr("run");
}

QString statusWordText(std::uint16_t word) {
    using profidrive::Status;
    QStringList parts{textOf(profidrive::stateOf(word))};
    for (const auto& [bit, when, text] : {std::tuple(Status::NoCoastStop, false, QString("OFF2")),
                                          {Status::NoQuickStop, false, "OFF3"},
                                          {Status::Warning, true, tr("warning")},
                                          {Status::AtSetpoint, true, tr("at the setpoint")},
                                          {Status::BusHasControl, false, tr("local control")}}) {
        parts += has(word, bit) == when ? QStringList{text} : QStringList();
    }
    return parts.join(", ");
}

} // namespace bw::core
