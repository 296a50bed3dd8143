#include "protocol/base/baud_rate.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <string>

namespace bw {
namespace {

constexpr std::int64_t kNanosecondsPerSecond = 1'000'000'000;

/// value * to / from, rounded up, in two steps so that years of bus time do not overflow.
std::int64_t rescale(std::int64_t value, std::int64_t from, std::int64_t to) {
    return value / from * to + (value % from * to + from - 1) / from;
}

} // namespace

std::optional<BaudRate> baudRateOf(std::int64_t bitsPerSecond) {
    // 45.45k is really 500000 / 11, which people round either way.
    if (bitsPerSecond == 45'454 || bitsPerSecond == 45'455) {
        return BaudRate::K45_45;
    }
    const auto found = std::ranges::find(kBaudRates, bitsPerSecond, bw::bitsPerSecond);
    return found == kBaudRates.end() ? std::nullopt : std::optional(*found);
}

std::optional<BaudRate> parseBaudRate(std::string_view text) {
    std::string plain;
    for (const unsigned char letter : text) {
        if (letter != ' ') {
            plain += letter == ',' ? '.' : static_cast<char>(std::tolower(letter));
        }
    }
    const char* end = plain.data() + plain.size();
    double number = 0;
    std::string_view unit(std::from_chars(plain.data(), end, number, std::chars_format::fixed).ptr, end);
    if (unit.starts_with('k') || unit.starts_with('m')) {
        number *= unit.front() == 'k' ? 1e3 : 1e6;
        unit.remove_prefix(1);
    }
    const bool knownUnit = unit.empty() || unit == "bit/s" || unit == "bps" || unit == "baud" || unit == "bd";
    return knownUnit && number > 0 && number < 1e9 ? baudRateOf(std::llround(number)) : std::nullopt;
}

std::string_view nameOf(BaudRate rate) {
    constexpr std::array<std::string_view, kBaudRates.size()> kNames{
        "9.6 kbit/s", "19.2 kbit/s", "38.4 kbit/s", "45.45 kbit/s", "93.75 kbit/s", "187.5 kbit/s",
        "500 kbit/s", "1.5 Mbit/s",  "3 Mbit/s",    "6 Mbit/s",     "12 Mbit/s"};
    return kNames.at(std::ranges::find(kBaudRates, rate) - kBaudRates.begin());
}

BitTime toBitTime(std::chrono::nanoseconds time, BaudRate rate) {
    return {rescale(time.count(), kNanosecondsPerSecond, bitsPerSecond(rate))};
}

std::chrono::nanoseconds toDuration(BitTime time, BaudRate rate) {
    return std::chrono::nanoseconds(rescale(time.bits, bitsPerSecond(rate), kNanosecondsPerSecond));
}

double toMilliseconds(BitTime time, BaudRate rate) {
    return static_cast<double>(time.bits) * 1e3 / bitsPerSecond(rate);
}

} // namespace bw
