#include "gsd/statement.h"

namespace bw::gsd {

std::string Value::text() const {
    constexpr std::string_view kBlanks = " \t";
    std::string joined;
    std::string_view rest = raw;
    for (auto lineEnd = rest.find_first_of("\r\n"); lineEnd != std::string_view::npos;
         lineEnd = rest.find_first_of("\r\n")) {
        joined += rest.substr(0, rest.rfind('\\', lineEnd));
        rest.remove_prefix(std::min(rest.find_first_not_of("\r\n", lineEnd), rest.size()));
    }
    joined += rest;
    joined.erase(joined.find_last_not_of(kBlanks) + 1);
    return joined.erase(0, joined.find_first_not_of(kBlanks));
}

} // namespace bw::gsd
