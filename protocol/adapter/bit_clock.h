#pragma once

#include "protocol/adapter/native.h"
#include "protocol/base/baud_rate.h"

#include <algorithm>

namespace bw::adapter {

/// Measures real time in bit times, starting when the clock is constructed. It runs on while the PC sleeps.
class BitClock {
public:
    explicit BitClock(BaudRate rate) : rate_(rate) {}

    BitTime now() const { return skipped_ + toBitTime(native::uptime() - start_, rate_); }

    /// Sets the clock to `time`, for a simulation that has run ahead or cannot keep up.
    void set(BitTime time) { skipped_ += time - now(); }

    /// How long it is until `time`, but no longer than `limit`.
    std::chrono::microseconds until(BitTime time, std::chrono::microseconds limit) const {
        const BitTime left = std::clamp(time - now(), 0_bits, toBitTime(limit, rate_));
        return std::chrono::ceil<std::chrono::microseconds>(toDuration(left, rate_));
    }

private:
    BaudRate rate_;
    std::chrono::nanoseconds start_ = native::uptime();
    BitTime skipped_;
};

} // namespace bw::adapter
