#pragma once

#include "protocol/base/bytes.h"

namespace bw::capture {

/// Telegrams written down as text, a burst of bytes to a line.
struct HexLog {
    struct Line {
        int number = 0;
        Bytes bytes;
    };

    std::vector<Line> lines;
    std::vector<int> unreadable; ///< the numbers of lines that are neither bytes, comment nor empty
};

/// `#` and `//` start a comment.
HexLog readHexLog(std::string_view text);

} // namespace bw::capture
