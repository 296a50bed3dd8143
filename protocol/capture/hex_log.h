#pragma once

#include "protocol/capture/telegram.h"

namespace bw::capture {

constexpr std::size_t kLongestHexLine = std::size_t{16} << 20;

/// What a line of a log holds.
struct HexLine {
    Bytes bytes{};
    std::optional<Time> time{};
    bool isReadable = true; ///< false if it has words, and no bytes that can be told from them
};

/// Bytes may be written `68`, `0x68`, `68h` or `\x68`, in either case, with blanks, commas or nothing between them.
/// A time stamp and any other words may stand before them. `#` and `//` start a comment.
HexLine readHexLine(std::string_view line);

struct HexLogFacts {
    std::int64_t linesWithBytes = 0;
    bool isTimed = false; ///< every one of them has a time stamp
    std::vector<int> unreadable{};
};

/// A frame may run over several lines, and a line may hold several frames. It ends early when `goesOn` says no.
HexLogFacts readHexLog(std::string_view text, const PacketSink& sink, const std::function<bool(double done)>& goesOn);

} // namespace bw::capture
