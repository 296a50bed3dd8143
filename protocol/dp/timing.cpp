#include "protocol/dp/timing.h"

#include "protocol/fdl/frame.h"

namespace bw::dp {

BitTime rotationTime(const fdl::Parameters& bus, int masters, std::span<const DataLengths> slaves, BitTime tsdr) {
    const BitTime token = bus.idleAfterReply() + wireTime(3);
    // The slot time that a GAP poll waits in vain is the idle time of the token that follows it.
    const BitTime gapPoll = wireTime(fdl::frameLength(0)) + bus.slotTime;
    BitTime total = (token + gapPoll) * masters;
    for (const auto& slave : slaves) {
        const std::size_t reply = slave.inputBytes == 0 ? 1 : fdl::frameLength(slave.inputBytes);
        total += bus.idleAfterReply() + wireTime(fdl::frameLength(slave.outputBytes) + reply) + tsdr;
    }
    return total;
}

} // namespace bw::dp
