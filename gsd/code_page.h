#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Windows' code pages, by their numbers.
namespace bw::gsd {

/// Converts to UTF-8. A byte that the code page leaves undefined stands for itself, so that the text can be written
/// back. Empty if the system lacks the code page.
std::optional<std::string> fromCodePage(std::string_view bytes, int page);
/// Converts from UTF-8. Empty if the code page lacks one of the characters.
std::optional<std::string> toCodePage(std::string_view text, int page);

/// The likeliest of 1252 (Western), 1250 (Central European), 1251 (Cyrillic), 936 (Chinese) and 932 (Japanese).
int guessCodePage(std::string_view bytes);

} // namespace bw::gsd
