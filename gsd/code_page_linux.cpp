#include "gsd/code_page.h"

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <memory>

#include <iconv.h>

namespace bw::gsd {
namespace {

/// `mend` deals with the start of what cannot be converted, or returns false to give up.
std::optional<std::string> convert(std::string_view rest, const std::string& from, const std::string& to, auto mend) {
    iconv_t opened = iconv_open(to.c_str(), from.c_str());
    if (std::bit_cast<std::intptr_t>(opened) == -1) {
        return std::nullopt;
    }
    const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
    std::string source(rest); // iconv takes no constant bytes
    std::string result;
    std::string buffer(std::min<std::size_t>(rest.size() * 3 + 8, 65'536), 0);
    while (!rest.empty()) {
        char* in = &source[source.size() - rest.size()];
        char* out = buffer.data();
        std::size_t left = rest.size();
        std::size_t room = buffer.size();
        const bool isStuck = iconv(opened, &in, &left, &out, &room) == std::string::npos && errno != E2BIG;
        iconv(opened, nullptr, nullptr, &out, &room); // some code pages hold a letter back for its accent
        result.append(buffer.data(), out);
        rest.remove_prefix(rest.size() - left);
        if (isStuck && !mend(rest, result)) {
            return std::nullopt;
        }
    }
    return result;
}

} // namespace

std::optional<std::string> fromCodePage(std::string_view bytes, int page) {
    return convert(bytes, "CP" + std::to_string(page), "UTF-8", [](std::string_view& rest, std::string& text) {
        text += static_cast<char>(0xC0 | (rest[0] & 0xFF) >> 6);
        text += static_cast<char>(0x80 | (rest[0] & 0x3F));
        rest.remove_prefix(1);
        return true;
    });
}

std::optional<std::string> toCodePage(std::string_view text, int page) {
    return convert(text, "UTF-8", "CP" + std::to_string(page), [](std::string_view& rest, std::string& bytes) {
        const bool isUndefinedByte = rest.size() > 1 && rest[0] == '\xC2' && (rest[1] & 0xE0) == 0x80;
        if (isUndefinedByte) {
            bytes += rest[1];
            rest.remove_prefix(2);
        }
        return isUndefinedByte;
    });
}

} // namespace bw::gsd
