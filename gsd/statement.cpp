#include "gsd/statement.h"

namespace bw::gsd {

std::string Value::text() const {
    constexpr std::string_view kBlanks = " \t";
    std::string joined;
    std::string_view rest = raw;
    // A text can go on in the next line only after a backslash.
    for (std::size_t lineEnd = 0;
         rest.contains('\\') && (lineEnd = rest.find_first_of("\r\n")) != std::string_view::npos;) {
        joined += rest.substr(0, rest.rfind('\\', lineEnd));
        rest.remove_prefix(std::min(rest.find_first_not_of("\r\n", lineEnd), rest.size()));
    }
    joined += rest;
    joined.erase(joined.find_last_not_of(kBlanks) + 1);
    return joined.erase(0, joined.find_first_not_of(kBlanks));
}

} // namespace bw::gsd
