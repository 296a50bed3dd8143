#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// Text files as people save them. Everything beyond this file works in UTF-8.
namespace bw::gsd {

enum class Encoding : std::uint8_t { Utf8, Utf8Bom, Utf16Le, Utf16Be, Windows1252, Windows1251 };

struct DecodedText {
    std::string text; ///< without the byte-order mark, and with the line ends as they were
    Encoding encoding = Encoding::Utf8;
};

/// Without a byte-order mark it is UTF-16 if every other byte at the start is zero, and else UTF-8 if it is valid as
/// that. An 8-bit file does not name its code page: it counts as Cyrillic if its high bytes form whole words.
DecodedText decodeText(std::string_view bytes);

/// Empty if the encoding lacks one of the characters.
std::optional<std::string> encodeText(std::string_view text, Encoding encoding);

std::string_view nameOf(Encoding encoding);

} // namespace bw::gsd
