#include "protocol/adapter/port.h"

namespace bw::adapter {

PortResult<void> checkRate(std::int64_t actual, BaudRate wanted) {
    if (std::abs(actual - bitsPerSecond(wanted)) * 1000 > std::int64_t{3} * bitsPerSecond(wanted)) {
        return std::unexpected(PortError{PortError::Cause::RateRefused, QString::number(actual)});
    }
    return {};
}

BitTime slotTimeFor(std::chrono::microseconds latency, BaudRate rate) {
    // These two constants give the slot times that others found stable on CH341 and FT232R adapters: 8 ms from 93.75
    // kbit/s up, and 576 bits at 19.2 kbit/s, where an adapter holds back 32 characters before it reports the first.
    constexpr std::chrono::milliseconds kScheduling{6};
    constexpr BitTime kFloor = 576_bits;
    return std::max(toBitTime(latency + kScheduling, rate), kFloor);
}

} // namespace bw::adapter
