#include "gsd/lines.h"

#include <algorithm>

namespace bw::gsd {
namespace {

bool startsCharacter(char byte) {
    return (byte & 0xC0) != 0x80;
}

} // namespace

Lines::Lines(std::string_view text) : text_(text) {
    // Each kind of end is looked for on its own, and only once the last one found has been passed.
    std::size_t lineFeed = text.find('\n');
    std::size_t carriageReturn = text.find('\r');
    for (std::size_t start = 0; start <= text.size();) {
        lineFeed = lineFeed < start ? text.find('\n', start) : lineFeed;
        carriageReturn = carriageReturn < start ? text.find('\r', start) : carriageReturn;
        const std::size_t end = std::min({lineFeed, carriageReturn, text.size()});
        spans_.push_back({static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end - start)});
        const bool withLineFeed = lineFeed == end + 1 || (lineFeed == end + 2 && text[end + 1] == '\r');
        start = (withLineFeed ? lineFeed : end) + 1;
    }
}

std::string_view Lines::endOf(int line) const {
    return line == count() ? std::string_view()
                           : text_.substr(spanOf(line).end(), spanOf(line + 1).offset - spanOf(line).end());
}

int Lines::lineOf(std::uint32_t offset) const {
    return static_cast<int>(std::ranges::upper_bound(spans_, offset, {}, &Span::offset) - spans_.begin());
}

Position Lines::positionOf(std::uint32_t offset) const {
    const int line = lineOf(offset);
    return {line, static_cast<int>(countCharacters(textOf(line).substr(0, offset - spanOf(line).offset))) + 1};
}

std::uint32_t Lines::offsetOf(Position position) const {
    const Span line = spanOf(std::clamp(position.line, 1, count()));
    std::uint32_t offset = line.offset;
    for (int column = 1; column < position.column && offset < line.end(); ++column) {
        do {
            ++offset;
        } while (offset < line.end() && !startsCharacter(text_[offset]));
    }
    return offset;
}

std::size_t countCharacters(std::string_view utf8) {
    return std::ranges::count_if(utf8, startsCharacter);
}

} // namespace bw::gsd
