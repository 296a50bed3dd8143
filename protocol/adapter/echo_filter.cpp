#include "protocol/adapter/echo_filter.h"

#include <algorithm>
#include <utility>

namespace bw::adapter {

void EchoFilter::noteSent(ByteView telegram, BitTime now) {
    sent_.push_back({toBytes(telegram), now + wireTime(telegram.size()) + patience_});
}

Bytes EchoFilter::filter(ByteView received, BitTime now) {
    Bytes passed;
    for (const auto byte : received) {
        take(byte, now, passed);
    }
    while (!sent_.empty() && sent_.front().expiry <= now) {
        append(passed, std::exchange(held_, {}));
        sent_.pop_front();
    }
    return passed;
}

void EchoFilter::take(std::uint8_t byte, BitTime now, Bytes& passed) {
    // A driver that switches on may cause a stray byte or two before the echo.
    constexpr int kMostStrays = 2;
    const auto startsWithIt = [&](const Sent& sent) { return sent.telegram.front() == byte; };
    if (held_.empty() && std::ranges::none_of(sent_, startsWithIt) &&
        (sent_.empty() || ++sent_.front().strays <= kMostStrays)) {
        passed.push_back(byte);
        return;
    }
    held_.push_back(byte);
    // Echoes come in order. If the held bytes do not match the start of the oldest telegram, its echo will not come.
    while (!sent_.empty() && std::ranges::mismatch(held_, sent_.front().telegram).in1 != held_.end()) {
        sent_.pop_front();
    }
    if (sent_.empty()) {
        append(passed, std::exchange(held_, {}));
    } else if (held_.size() == sent_.front().telegram.size()) {
        delay_ = std::max(now - (sent_.front().expiry - patience_), 0_bits);
        held_.clear();
        sent_.pop_front();
    }
}

} // namespace bw::adapter
