#include "protocol/profidrive/states.h"

#include <array>
#include <cstddef>

namespace bw::profidrive {

State stateOf(std::uint16_t statusWord) {
    using enum Status;
    if (has(statusWord, Fault)) {
        return State::Fault;
    }
    if (has(statusWord, Inhibited)) {
        return State::Inhibited;
    }
    if (has(statusWord, Operating)) {
        return State::Operating;
    }
    if (has(statusWord, Ready)) {
        return State::Ready;
    }
    return has(statusWord, ReadyToSwitchOn) ? State::ReadyToSwitchOn : State::NotReady;
}

std::uint16_t statusBitsOf(State state) {
    constexpr std::array<std::uint16_t, 6> kBits{0x00, 0x40, 0x01, 0x03, 0x07, 0x08};
    return kBits.at(static_cast<std::size_t>(state));
}

State nextState(State state, std::uint16_t controlWord, std::uint16_t before, bool isTurning) {
    using enum Control;
    const auto asks = [&](Control bit) { return has(controlWord, bit); };
    if (state == State::Fault) {
        return asks(ResetFault) && !has(before, ResetFault) ? State::Inhibited : state;
    }
    if (!asks(NoCoastStop)) {
        return State::Inhibited;
    }
    if (state == State::Operating && asks(EnableOperation) && isTurning) {
        return state;
    }
    if (!asks(NoQuickStop) || state == State::NotReady || (state == State::Inhibited && asks(On))) {
        return State::Inhibited;
    }
    if (!asks(On)) {
        return State::ReadyToSwitchOn;
    }
    return asks(EnableOperation) && state != State::ReadyToSwitchOn ? State::Operating : State::Ready;
}

} // namespace bw::profidrive
