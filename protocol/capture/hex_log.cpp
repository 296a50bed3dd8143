#include "protocol/capture/hex_log.h"

#include <algorithm>

namespace bw::capture {

HexLog readHexLog(std::string_view text) {
    HexLog log;
    for (int number = 1; !text.empty(); ++number) {
        const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
        auto line = text.substr(0, end);
        text.remove_prefix(std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1)));

        line = line.substr(0, std::min(line.find('#'), line.find("//")));
        if (auto bytes = parseHex(line); !bytes) {
            log.unreadable.push_back(number);
        } else if (!bytes->empty()) {
            log.lines.push_back({number, std::move(*bytes)});
        }
    }
    return log;
}

} // namespace bw::capture
