#include "gsd/code_page.h"

#include <windows.h>

namespace bw::gsd {
namespace {

/// Empty if the bytes are not valid in that code page.
std::wstring widened(std::string_view bytes, UINT page) {
    std::wstring wide(bytes.size(), 0);
    const auto size = static_cast<int>(bytes.size());
    wide.resize(MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(), size, wide.data(), size));
    return wide;
}

std::string narrowed(std::wstring_view wide, UINT page, DWORD flags = 0, BOOL* hasLost = nullptr) {
    std::string bytes(wide.size() * 4, 0);
    bytes.resize(WideCharToMultiByte(page, flags, wide.data(), static_cast<int>(wide.size()), bytes.data(),
                                     static_cast<int>(bytes.size()), nullptr, hasLost));
    return bytes;
}

} // namespace

std::optional<std::string> fromCodePage(std::string_view bytes, int page) {
    if (!IsValidCodePage(page)) {
        return std::nullopt;
    }
    std::wstring wide = widened(bytes, page);
    for (std::string_view rest = wide.empty() ? bytes : std::string_view(); !rest.empty();) {
        const std::string_view character = rest.substr(0, IsDBCSLeadByteEx(page, rest.front()) ? 2 : 1);
        const std::wstring letter = widened(character, page);
        wide += letter.empty() ? std::wstring(1, static_cast<unsigned char>(rest.front())) : letter;
        rest.remove_prefix(letter.empty() ? 1 : character.size());
    }
    return narrowed(wide, CP_UTF8);
}

std::optional<std::string> toCodePage(std::string_view text, int page) {
    if (!IsValidCodePage(page)) {
        return std::nullopt;
    }
    std::string bytes;
    for (const wchar_t letter : widened(text, CP_UTF8)) {
        BOOL hasLost = FALSE;
        const bool isItsOwnByte = letter < 0xA0; // ASCII, or a byte that was undefined
        bytes += isItsOwnByte ? std::string(1, static_cast<char>(letter))
                              : narrowed({&letter, 1}, page, WC_NO_BEST_FIT_CHARS, &hasLost);
        if (hasLost) {
            return std::nullopt;
        }
    }
    return bytes;
}

} // namespace bw::gsd
