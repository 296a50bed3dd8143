#pragma once

#include "protocol/profidrive/axes.h"
#include "protocol/profidrive/states.h"

#include <QStringList>

namespace bw::core {

/// What a drive's cyclic data says.
struct DriveWords {
    std::uint16_t control = 0;
    std::uint16_t status = 0;
    std::optional<double> setpoint{}; ///< This and `speed` are in per cent of the drive's reference.
    std::optional<double> speed{};

    /// Empty if the inputs are too short. A master in Clear may send no outputs, which counts as zeros.
    static std::optional<DriveWords> of(const profidrive::Axis& axis, ByteView outputs, ByteView inputs);
    profidrive::State state() const { return profidrive::stateOf(status); }
    /// Why it does not run, in the order in which the causes must be removed. Empty if nothing holds it.
    QStringList obstacles() const;
    bool operator==(const DriveWords&) const = default;
};

/// "ready to switch on"
QString textOf(profidrive::State state);
/// "ready-to-switch-on": never translated, as programs read it.
QString keyOf(profidrive::State state);
/// What a control word asks for, and what a status word says, in a few words.
QString controlWordText(std::uint16_t word);
QString statusWordText(std::uint16_t word);

} // namespace bw::core
