#include "gsd/code_page.h"

#include <algorithm>
#include <set>

namespace bw::gsd {
namespace {

/// 0 past the end.
int byteAt(std::string_view bytes, std::size_t at) {
    return at < bytes.size() ? bytes[at] & 0xFF : 0;
}

bool isWithin(int byte, int least, int most) {
    return byte >= least && byte <= most;
}

/// Whether nearly all high bytes begin such a pair, and the pairs stand together as words do.
bool isMostlyPairs(std::string_view bytes, auto isPair) {
    int inWords = 0;
    int others = 0;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        if (byteAt(bytes, at) < 0x80) {
            continue;
        }
        int run = 0;
        // A ruler drawn with one character is no word.
        for (; isPair(byteAt(bytes, at), byteAt(bytes, at + 1)) && byteAt(bytes, at) != byteAt(bytes, at + 1);
             at += 2) {
            ++run;
        }
        (run > 1 ? inWords : others) += run > 1 ? run : 1;
        at -= run > 0 ? 1 : 0;
    }
    return inWords > 2 * others;
}

bool hasWholeWords(std::string_view bytes) {
    constexpr std::size_t kWord = 4;
    const auto isHigh = [](char byte) { return (byte & 0x80) != 0; };
    std::size_t inWords = 0;
    std::size_t alone = 0;
    while (!bytes.empty()) {
        bytes = {std::ranges::find_if(bytes, isHigh), bytes.end()};
        const std::string_view run(bytes.begin(), std::ranges::find_if_not(bytes, isHigh));
        const bool isWord = run.size() >= kWord && run.find_first_not_of(run.front()) != std::string_view::npos;
        (isWord ? inWords : alone) += run.size();
        bytes.remove_prefix(run.size());
    }
    return inWords > alone;
}

/// Polish, Czech and Slovak letters within words, where Western text would have signs such as a superscript 3.
bool hasCentralLetters(std::string_view bytes) {
    constexpr std::string_view kLetters = "\x9C\x9D\x9E\x9F\xB3\xB9\xBE\xBF\xEC";
    const auto isCentral = [&](std::size_t at) {
        return byteAt(bytes, at) >= 0x80 && kLetters.find(bytes[at]) != std::string_view::npos;
    };
    const auto isLetter = [&](std::size_t at) {
        return isWithin(byteAt(bytes, at) | 0x20, 'a', 'z') || byteAt(bytes, at) >= 0xC0 || isCentral(at);
    };
    std::set<char> seen;
    for (std::size_t at = 1; at < bytes.size(); ++at) {
        if (isCentral(at) && isLetter(at - 1) && isLetter(at + 1) && bytes[at - 1] != bytes[at]) {
            seen.insert(bytes[at]);
        }
    }
    const bool hasCzechR = bytes.find("\xF8\xED") != std::string_view::npos; // "ří", which is no Danish
    return seen.size() + (hasCzechR ? 1 : 0) > 1;
}

} // namespace

int guessCodePage(std::string_view bytes) {
    // The everyday characters of GB 2312; and the kana, punctuation and everyday kanji of Shift JIS.
    const auto isChinese = [](int lead, int trail) {
        return (isWithin(lead, 0xA1, 0xA3) || isWithin(lead, 0xB0, 0xD7)) && isWithin(trail, 0xA1, 0xFE);
    };
    const auto isJapanese = [](int lead, int trail) {
        return (isWithin(lead, 0x81, 0x83) || isWithin(lead, 0x88, 0x98)) && isWithin(trail, 0x40, 0xFC);
    };
    // Russian capitals pair up like Chinese, but never use the bytes below C0.
    const bool isAllLetters = std::ranges::none_of(bytes, [](char byte) { return isWithin(byte & 0xFF, 0x80, 0xBF); });
    if (!isAllLetters && isMostlyPairs(bytes, isChinese)) {
        return 936;
    }
    if (isMostlyPairs(bytes, isJapanese)) {
        return 932;
    }
    if (hasWholeWords(bytes)) {
        return 1251;
    }
    return hasCentralLetters(bytes) ? 1250 : 1252;
}

} // namespace bw::gsd
