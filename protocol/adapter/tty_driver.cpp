#include "protocol/adapter/tty_driver.h"

#include <algorithm>

namespace bw::adapter::tty {

std::int64_t Driver::trueRate(std::int64_t reported) const {
    constexpr std::int64_t kFastestCh341 = 3'000'000;
    if (uartClock > 0 && reported > 0) {
        // The driver reports the rate that was asked for, and takes the nearest whole divisor.
        return uartClock / std::max<std::int64_t>((uartClock + reported / 2) / reported, 1);
    }
    return name.startsWith(u"ch341") ? std::min(reported, kFastestCh341) : reported;
}

bool Driver::reportsParityErrors() const {
    return !name.startsWith(u"ch341") && name != u"cdc_acm";
}

Bytes MarkedStream::decode(ByteView received) {
    constexpr std::uint8_t kEscape = 0xFF;
    Bytes characters;
    characters.reserve(received.size());
    for (const std::uint8_t byte : received) {
        if (after_ == After::Character && byte == kEscape) {
            after_ = After::Escape;
        } else if (after_ == After::Escape && byte == 0) {
            after_ = After::Mark;
        } else {
            characters.push_back(guard_.pass(byte, after_ == After::Mark));
            after_ = After::Character;
        }
    }
    return characters;
}

} // namespace bw::adapter::tty
