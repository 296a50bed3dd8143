#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace bw {

/// A span of time, or a moment counted from the opening of the line, in bit times.
struct BitTime {
    std::int64_t bits = 0;

    constexpr auto operator<=>(const BitTime&) const = default;
    constexpr BitTime operator+(BitTime other) const { return {bits + other.bits}; }
    constexpr BitTime operator-(BitTime other) const { return {bits - other.bits}; }
    constexpr BitTime operator*(std::int64_t factor) const { return {bits * factor}; }
    constexpr BitTime operator/(std::int64_t divisor) const { return {bits / divisor}; }
    constexpr BitTime& operator+=(BitTime other) { return *this = *this + other; }
};

constexpr BitTime operator""_bits(unsigned long long bits) {
    return {static_cast<std::int64_t>(bits)};
}

/// The deadline of a station that waits for nothing. Times can be added to it without overflow.
constexpr BitTime kNever{std::numeric_limits<std::int64_t>::max() / 4};

/// Start bit, eight data bits, even parity, stop bit.
constexpr BitTime kCharacter = 11_bits;

/// TSYN: the idle time that precedes every request and token.
constexpr BitTime kSyncTime = 33_bits;

constexpr BitTime wireTime(std::size_t characters) {
    return kCharacter * static_cast<std::int64_t>(characters);
}

/// A station address, 0 to 127.
class Address {
public:
    static constexpr int kCount = 128;

    constexpr Address() = default;
    constexpr explicit Address(int value) : value_(static_cast<std::uint8_t>(value & 0x7F)) {}

    constexpr std::uint8_t value() const { return value_; }
    constexpr auto operator<=>(const Address&) const = default;

private:
    std::uint8_t value_ = 0;
};

constexpr Address kHighestAssignable{125};
constexpr Address kFactoryAddress{126};
constexpr Address kBroadcast{127};

/// A service access point, 0 to 63. The default SAP, which has no number, is an empty optional.
class Sap {
public:
    static constexpr int kCount = 64;

    constexpr explicit Sap(int value) : value_(static_cast<std::uint8_t>(value & 0x3F)) {}

    constexpr std::uint8_t value() const { return value_; }
    constexpr auto operator<=>(const Sap&) const = default;

private:
    std::uint8_t value_;
};

} // namespace bw
