#pragma once

#include <cstdint>

/// The control word, the status word and the state diagram of a drive.
namespace bw::profidrive {

/// The bits of STW1, by their numbers.
enum class Control : std::uint8_t {
    // clang-format off
    On, NoCoastStop, NoQuickStop, EnableOperation, EnableRamp, RunRamp, EnableSetpoint, ResetFault, Jog1, Jog2, ByBus,
    // clang-format on
};

/// The bits of ZSW1, by their numbers.
enum class Status : std::uint8_t {
    // clang-format off
    ReadyToSwitchOn, Ready, Operating, Fault, NoCoastStop, NoQuickStop, Inhibited, Warning, AtSetpoint, BusHasControl,
    Threshold,
    // clang-format on
};

/// The higher bits of both words belong to the drive's maker.
constexpr int kDefinedBits = 11;
/// The setpoint or speed of 16 bits that stands for 100 % of the drive's reference.
constexpr int kFullScale = 0x4000;

template <class Bit>
constexpr bool has(std::uint16_t word, Bit bit) {
    return (word >> static_cast<int>(bit) & 1) != 0;
}

enum class State : std::uint8_t { NotReady, Inhibited, ReadyToSwitchOn, Ready, Operating, Fault };

State stateOf(std::uint16_t statusWord);
/// The bits of the status word that show this state.
std::uint16_t statusBitsOf(State state);
/// One step through the state diagram. `before` is the previous control word, as a fault is reset by an edge. OFF1 and
/// OFF3 leave a drive operating while it still turns.
State nextState(State state, std::uint16_t controlWord, std::uint16_t before, bool isTurning);

} // namespace bw::profidrive
