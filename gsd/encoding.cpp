#include "gsd/encoding.h"

#include "gsd/code_page.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace bw::gsd {
namespace {

constexpr std::string_view kUtf8Bom = "\xEF\xBB\xBF";
constexpr char32_t kReplacement = 0xFFFD;
constexpr char32_t kInvalid = 0x110000;

/// In the order of Encoding; 0 for Unicode.
constexpr std::array<int, kEncodings> kCodePages{0, 0, 0, 0, 1252, 1251, 1250, 936, 932};

bool isHigh(char byte) {
    return (byte & 0x80) != 0;
}

void appendUtf8(std::string& text, char32_t letter) {
    constexpr std::array<char32_t, 3> kLimits{0x80, 0x800, 0x10000};
    constexpr std::array kLeads{0x00, 0xC0, 0xE0, 0xF0};
    const auto following = static_cast<int>(std::ranges::upper_bound(kLimits, letter) - kLimits.begin());
    text += static_cast<char>(kLeads.at(following) | letter >> 6 * following);
    for (int shift = 6 * (following - 1); shift >= 0; shift -= 6) {
        text += static_cast<char>(0x80 | (letter >> shift & 0x3F));
    }
}

/// Takes one character off the front; kInvalid for a byte that starts none.
char32_t takeUtf8(std::string_view& text) {
    constexpr std::array<char32_t, 4> kLeast{0, 0x80, 0x800, 0x10000};
    const auto lead = static_cast<unsigned char>(text.front());
    const int ones = std::countl_one(lead);
    text.remove_prefix(1);
    if (ones == 0) {
        return lead;
    }
    if (ones == 1 || ones > 4 || std::ssize(text) < ones - 1) {
        return kInvalid;
    }
    char32_t letter = lead & 0x7F >> ones;
    for (const char byte : text.substr(0, ones - 1)) {
        if ((byte & 0xC0) != 0x80) {
            return kInvalid;
        }
        letter = letter << 6 | (byte & 0x3F);
    }
    text.remove_prefix(ones - 1);
    return letter < kLeast.at(ones - 1) || (letter >= 0xD800 && letter < 0xE000) ? kInvalid
                                                                                 : std::min(letter, kInvalid);
}

/// Takes the ASCII characters off the front. Nearly all of a file goes this way.
std::string_view takeAscii(std::string_view& text) {
    constexpr std::uint64_t kHighBits = 0x8080'8080'8080'8080;
    std::size_t plain = 0;
    for (std::uint64_t eight = 0; plain + sizeof eight <= text.size(); plain += sizeof eight) {
        std::memcpy(&eight, &text[plain], sizeof eight);
        if ((eight & kHighBits) != 0) {
            break;
        }
    }
    const std::string_view run(text.begin(), std::ranges::find_if(text.substr(plain), isHigh));
    text.remove_prefix(run.size());
    return run;
}

bool isUtf8(std::string_view text) {
    for (takeAscii(text); !text.empty(); takeAscii(text)) {
        if (takeUtf8(text) == kInvalid) {
            return false;
        }
    }
    return true;
}

std::optional<Encoding> guessUtf16(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return bytes[0] == '\xFF' ? Encoding::Utf16Le : Encoding::Utf16Be;
    }
    if (bytes.size() >= 4 && (bytes[0] == 0) == (bytes[2] == 0) && (bytes[1] == 0) == (bytes[3] == 0) &&
        (bytes[0] == 0) != (bytes[1] == 0)) {
        return bytes[1] == 0 ? Encoding::Utf16Le : Encoding::Utf16Be;
    }
    return std::nullopt;
}

std::string decodeUtf16(std::string_view bytes, Encoding order) {
    const auto unitAt = [&](std::size_t at) -> char32_t {
        const std::size_t high = order == Encoding::Utf16Le ? 1 : 0;
        return at + 1 < bytes.size() ? (bytes[at + high] & 0xFF) << 8 | (bytes[at + 1 - high] & 0xFF) : kReplacement;
    };
    std::string text;
    for (std::size_t at = unitAt(0) == 0xFEFF ? 2 : 0; at < bytes.size(); at += 2) {
        char32_t letter = unitAt(at);
        if (letter >> 10 == 0x36 && unitAt(at + 2) >> 10 == 0x37) {
            at += 2;
            letter = 0x10000 + ((letter & 0x3FF) << 10 | (unitAt(at) & 0x3FF));
        }
        appendUtf8(text, letter >> 11 == 0x1B ? kReplacement : letter);
    }
    return text;
}

std::string mendUtf8(std::string_view bytes) {
    std::string text;
    text.reserve(bytes.size() + bytes.size() / 16);
    for (text += takeAscii(bytes); !bytes.empty(); text += takeAscii(bytes)) {
        const char32_t letter = takeUtf8(bytes);
        appendUtf8(text, letter == kInvalid ? kReplacement : letter);
    }
    return text;
}

std::string encodeUtf16(std::string_view text, Encoding order) {
    std::string bytes;
    const auto put = [&](char32_t unit) {
        bytes += static_cast<char>(order == Encoding::Utf16Le ? unit : unit >> 8);
        bytes += static_cast<char>(order == Encoding::Utf16Le ? unit >> 8 : unit);
    };
    put(0xFEFF);
    while (!text.empty()) {
        if (const char32_t letter = takeUtf8(text); letter < 0x10000) {
            put(letter);
        } else {
            put(0xD800 | (letter - 0x10000) >> 10);
            put(0xDC00 | (letter & 0x3FF));
        }
    }
    return bytes;
}

} // namespace

DecodedText decodeText(std::string_view bytes) {
    if (const auto order = guessUtf16(bytes)) {
        return {decodeUtf16(bytes, *order), *order};
    }
    if (bytes.starts_with(kUtf8Bom)) {
        return {mendUtf8(bytes.substr(kUtf8Bom.size())), Encoding::Utf8Bom};
    }
    if (isUtf8(bytes)) {
        return {std::string(bytes), Encoding::Utf8};
    }
    const int page = guessCodePage(bytes);
    auto text = fromCodePage(bytes, page);
    return {text ? std::move(*text) : mendUtf8(bytes),
            static_cast<Encoding>(std::ranges::find(kCodePages, page) - kCodePages.begin())};
}

std::optional<int> codePageOf(Encoding encoding) {
    const int page = kCodePages.at(static_cast<std::size_t>(encoding));
    return page == 0 ? std::nullopt : std::optional(page);
}

std::optional<std::string> encodeText(std::string_view text, Encoding encoding) {
    switch (encoding) {
    case Encoding::Utf8: return std::string(text);
    case Encoding::Utf8Bom: return std::string(kUtf8Bom).append(text);
    case Encoding::Utf16Le:
    case Encoding::Utf16Be: return encodeUtf16(text, encoding);
    default: return std::ranges::none_of(text, isHigh) ? std::string(text) : toCodePage(text, *codePageOf(encoding));
    }
}

std::string_view nameOf(Encoding encoding) {
    constexpr std::array<std::string_view, kEncodings> kNames{
        "UTF-8",        "UTF-8 with BOM", "UTF-16 LE", "UTF-16 BE", "Windows-1252",
        "Windows-1251", "Windows-1250",   "GBK",       "Shift JIS"};
    return kNames.at(static_cast<std::size_t>(encoding));
}

} // namespace bw::gsd
