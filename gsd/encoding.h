#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// Converts text files from and to the encodings that people save them in. All other GSD code works in UTF-8.
namespace bw::gsd {

enum class Encoding : std::uint8_t {
    Utf8,
    Utf8Bom,
    Utf16Le,
    Utf16Be,
    Windows1252,
    Windows1251,
    Windows1250,
    Gbk,
    ShiftJis
};
inline constexpr int kEncodings = 9;

/// Empty for the forms of Unicode.
std::optional<int> codePageOf(Encoding encoding);

struct DecodedText {
    std::string text; ///< without the byte-order mark, and with the line ends as they were
    Encoding encoding = Encoding::Utf8;
};

/// Detects the encoding and converts to UTF-8. A file without a byte-order mark is taken as UTF-16 if every other byte
/// at its start is zero, and else as UTF-8 if it is valid UTF-8. For any other file, the code page is a
/// guess.
DecodedText decodeText(std::string_view bytes);

/// Converts UTF-8 to `encoding`. Returns nothing if the encoding lacks one of the characters.
std::optional<std::string> encodeText(std::string_view text, Encoding encoding);

std::string_view nameOf(Encoding encoding);

} // namespace bw::gsd
