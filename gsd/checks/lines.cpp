#include "gsd/checks/checks.h"

#include <algorithm>

namespace bw::gsd {

std::string_view Subject::excerpt(Span span) const {
    constexpr std::size_t kLongest = 40;
    const std::string_view whole = textOf(span);
    std::size_t length = std::min({whole.size(), kLongest, whole.substr(0, kLongest).find_first_of("\r\n")});
    while (length < whole.size() && (whole[length] & 0xC0) == 0x80) {
        ++length;
    }
    return whole.substr(0, length);
}

void checkLines(const Subject& subject, Span part) {
    constexpr std::size_t kAllowed = 80;
    constexpr std::size_t kTolerated = 255;
    const auto isControl = [](char letter) {
        const auto byte = static_cast<std::uint8_t>(letter);
        return byte < ' ' && (byte < '\t' || byte > '\r');
    };
    std::uint8_t anyControl = 0; // in this form the compiler tests sixteen bytes at a time
    for (const char letter : subject.textOf(part)) {
        anyControl |= static_cast<std::uint8_t>(isControl(letter));
    }
    const int last = subject.lines.lineOf(part.end());
    for (int number = subject.lineOf(part); number <= last; ++number) {
        const Span span = subject.lines.spanOf(number);
        const std::string_view line = subject.text.substr(0, part.end()).substr(span.offset, span.length);
        const std::size_t length = line.size() > kAllowed ? countCharacters(line) : line.size();
        if (length > kTolerated) {
            subject.report.add(
                Rule::LineOverlong, span,
                "The line has {} characters, and some tools cut it off at {}. Break it with a backslash.", length,
                kTolerated);
        } else if (length > kAllowed) {
            subject.report.add(
                Rule::LineLong, span,
                "The line has {} characters, and the specification allows {}. Tools read it all the same.", length,
                kAllowed);
        }
        if (const auto* control = anyControl ? std::ranges::find_if(line, isControl) : line.end();
            control != line.end()) {
            subject.report.add(Rule::ControlCharacter, {static_cast<std::uint32_t>(control - subject.text.data()), 1},
                               "The control character 0x{:02X} may make a tool stop reading here.",
                               static_cast<int>(*control));
        }
    }
}

} // namespace bw::gsd
