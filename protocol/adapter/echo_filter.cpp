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
        held_.push_back(byte);
        sortHeld(now, passed);
    }
    while (!sent_.empty() && sent_.front().expiry <= now) {
        sent_.pop_front();
    }
    sortHeld(now, passed);
    return passed;
}

void EchoFilter::sortHeld(BitTime now, Bytes& passed) {
    const auto beginsWithHeld = [this](const Sent& sent) {
        return std::ranges::mismatch(held_, sent.telegram).in1 == held_.end();
    };
    while (!held_.empty() && std::ranges::none_of(sent_, beginsWithHeld)) {
        noteForeignByte();
        passed.push_back(held_.front());
        held_.erase(held_.begin());
    }
    const auto echo = std::ranges::find(sent_, held_, &Sent::telegram);
    if (echo == sent_.end()) {
        return;
    }
    // Of two that are alike, the older may have lost its echo.
    const Sent& latest = *std::ranges::find(sent_.rbegin(), sent_.rend(), held_, &Sent::telegram);
    delay_ = std::max(now - (latest.expiry - patience_), 0_bits);
    hasEchoed_ = hasEchoed_ || held_.size() > 1;
    held_.clear();
    sent_.erase(sent_.begin(), echo + 1); // Echoes come in order.
}

void EchoFilter::noteForeignByte() {
    // A driver that switches on may cause a stray byte or two before the echo.
    constexpr int kMostStrays = 2;
    for (Sent& sent : sent_) {
        ++sent.strays;
    }
    std::erase_if(sent_, [this](const Sent& sent) {
        const bool couldBeAnyByte = sent.telegram.size() == 1;
        // An adapter that is slower than our slot time delivers whole answers between our echoes.
        if (hasEchoed_) {
            return couldBeAnyByte && sent.strays > kMostStrays;
        }
        const bool isInForeignTelegram = held_.size() > 1;
        return couldBeAnyByte || isInForeignTelegram || sent.strays > kMostStrays;
    });
}

} // namespace bw::adapter
