#include "protocol/base/bytes.h"

#include <algorithm>
#include <bit>
#include <charconv>

namespace bw {
namespace {

bool appendHexWord(Bytes& bytes, std::string_view word) {
    const bool prefixed = word.starts_with("0x") || word.starts_with("0X");
    if (prefixed) {
        word.remove_prefix(2);
    }
    // "A35" could be 0A 35 or A3 05, so only a lone digit may do without its leading zero.
    if (word.empty() || (word.size() > 1 && word.size() % 2 != 0)) {
        return false;
    }
    for (std::size_t at = 0; at < word.size(); at += 2) {
        const auto digits = word.substr(at, 2);
        const char* last = digits.data() + digits.size();
        std::uint8_t value = 0;
        if (std::from_chars(&digits.front(), last, value, 16).ptr != last) {
            return false;
        }
        bytes.push_back(value);
    }
    return true;
}

} // namespace

void append(Bytes& to, ByteView more) {
    to.insert(to.end(), more.begin(), more.end());
}

void appendWord(Bytes& to, std::uint16_t word) {
    to.push_back(static_cast<std::uint8_t>(word >> 8));
    to.push_back(static_cast<std::uint8_t>(word));
}

void appendNumber(Bytes& to, std::uint64_t number, int length) {
    for (int left = length - 1; left >= 0; --left) {
        to.push_back(static_cast<std::uint8_t>(number >> 8 * left));
    }
}

std::uint64_t numberOf(ByteView bytes) {
    std::uint64_t number = 0;
    for (const std::uint8_t byte : bytes) {
        number = number << 8 | byte;
    }
    return number;
}

std::string toHex(ByteView bytes) {
    constexpr std::string_view kDigits = "0123456789ABCDEF";
    std::string text;
    text.reserve(bytes.size() * 3);
    for (const auto byte : bytes) {
        if (!text.empty()) {
            text += ' ';
        }
        text += kDigits[byte >> 4];
        text += kDigits[byte & 0x0F];
    }
    return text;
}

std::optional<Bytes> parseHex(std::string_view text) {
    constexpr std::string_view kSeparators = " \t\r\n,;";
    Bytes bytes;
    for (auto start = text.find_first_not_of(kSeparators); start != std::string_view::npos;) {
        const auto end = std::min(text.find_first_of(kSeparators, start), text.size());
        if (!appendHexWord(bytes, text.substr(start, end - start))) {
            return std::nullopt;
        }
        start = text.find_first_not_of(kSeparators, end);
    }
    return bytes;
}

float floatAt(ByteView bytes, std::size_t offset) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(numberOf(bytes.subspan(offset, 4))));
}

void appendFloat(Bytes& to, float number) {
    appendNumber(to, std::bit_cast<std::uint32_t>(number), 4);
}

} // namespace bw
