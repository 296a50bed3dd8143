#pragma once

#include <QString>

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace bw::core {

enum class Direction : std::uint8_t { In, Out };
inline constexpr std::array kDirections{Direction::In, Direction::Out};

/// "in" or "out": never translated, as programs read it.
QString keyOf(Direction direction);
std::optional<Direction> directionOf(const QString& key);

enum class SignalType : std::uint8_t {
    Bit,
    Uint8,
    Int8,
    Uint16,
    Int16,
    Uint32,
    Int32,
    Float,
    PaFloat,
    PaByte,
    SafetyStatus
};

struct SignalTypeInfo {
    const char* key; ///< in the text format
    int length;      ///< with the status byte of the two PA types
};

/// In the order of SignalType.
std::span<const SignalTypeInfo> signalTypes();
const SignalTypeInfo& infoOf(SignalType type);
/// Whether a PA status byte follows the value.
bool hasStatus(SignalType type);
bool isSigned(SignalType type);
/// In bytes, without a status byte.
int valueLength(SignalType type);
std::optional<SignalType> signalTypeOf(const QString& key);

/// A value within a module's inputs or outputs.
struct Signal {
    QString name{};
    Direction direction = Direction::In;
    SignalType type = SignalType::Bit;
    int byte = 0;
    int bit = 0;

    bool operator==(const Signal&) const = default;
};

/// Where a module's data lies in its master's process image, and what it means.
struct IoMap {
    std::array<std::optional<int>, 2> addresses{}; ///< by direction; empty: the next free one
    std::vector<Signal> named{};

    std::optional<int>& addressOf(Direction direction) { return addresses.at(static_cast<std::size_t>(direction)); }
    std::optional<int> addressOf(Direction direction) const {
        return addresses.at(static_cast<std::size_t>(direction));
    }

    bool operator==(const IoMap&) const = default;
};

} // namespace bw::core
