#pragma once

#include "protocol/base/units.h"

#include <array>
#include <chrono>
#include <optional>
#include <string_view>

namespace bw {

/// The RS-485 rates, in bit/s.
enum class BaudRate : std::int32_t {
    K9_6 = 9'600,
    K19_2 = 19'200,
    K38_4 = 38'400,
    K45_45 = 45'450,
    K93_75 = 93'750,
    K187_5 = 187'500,
    K500 = 500'000,
    M1_5 = 1'500'000,
    M3 = 3'000'000,
    M6 = 6'000'000,
    M12 = 12'000'000,
};

inline constexpr std::array kBaudRates{BaudRate::K9_6,   BaudRate::K19_2,  BaudRate::K38_4, BaudRate::K45_45,
                                       BaudRate::K93_75, BaudRate::K187_5, BaudRate::K500,  BaudRate::M1_5,
                                       BaudRate::M3,     BaudRate::M6,     BaudRate::M12};

/// Only FMS has 38.4 kbit/s.
constexpr bool isDpRate(BaudRate rate) {
    return rate != BaudRate::K38_4;
}

constexpr std::int32_t bitsPerSecond(BaudRate rate) {
    return static_cast<std::int32_t>(rate);
}

std::optional<BaudRate> baudRateOf(std::int64_t bitsPerSecond);

/// Reads "19200", "19.2k", "1.5M" and "1,5 Mbit/s".
std::optional<BaudRate> parseBaudRate(std::string_view text);

/// Returns a text such as "19.2 kbit/s".
std::string_view nameOf(BaudRate rate);

/// Both conversions round up: a time is never shorter than was asked for.
BitTime toBitTime(std::chrono::nanoseconds time, BaudRate rate);
std::chrono::nanoseconds toDuration(BitTime time, BaudRate rate);

double toMilliseconds(BitTime time, BaudRate rate);

} // namespace bw
