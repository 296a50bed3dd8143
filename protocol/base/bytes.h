#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bw {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

inline Bytes toBytes(ByteView view) {
    return {view.begin(), view.end()};
}

void append(Bytes& to, ByteView more);

/// Words are big-endian everywhere on PROFIBUS.
void appendWord(Bytes& to, std::uint16_t word);

/// Appends the lowest `length` bytes of a number, most significant first.
void appendNumber(Bytes& to, std::uint64_t number, int length);
std::uint64_t numberOf(ByteView bytes);

/// A float of IEEE 754, most significant byte first.
float floatAt(ByteView bytes, std::size_t offset);
void appendFloat(Bytes& to, float number);

constexpr std::uint16_t wordAt(ByteView bytes, std::size_t offset) {
    return static_cast<std::uint16_t>(bytes[offset] << 8 | bytes[offset + 1]);
}

/// The lowest `width` bits in reverse order, as bit 0 of a bit string is the highest of its first octet.
constexpr std::uint32_t mirrored(std::uint32_t value, int width) {
    std::uint32_t turned = 0;
    for (int bit = 0; bit < width; ++bit) {
        turned = turned << 1 | (value >> bit & 1U);
    }
    return turned;
}

/// Formats bytes as in "0A 35".
std::string toHex(ByteView bytes);

/// Reads "0A 35", "0a35" and "0x0A, 0x35" alike.
std::optional<Bytes> parseHex(std::string_view text);

} // namespace bw
