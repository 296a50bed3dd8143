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

BitTime meanRotationTime(const fdl::Parameters& bus, const std::set<Address>& masters, const std::set<Address>& passive,
                         std::span<const DataLengths> slaves) {
    const BitTime request = wireTime(fdl::frameLength(0));
    const BitTime plain =
        rotationTime(bus, 0, slaves, bus.minTsdr) + (bus.idleAfterReply() + wireTime(3)) * std::ssize(masters);
    const std::int64_t resting = (bus.targetRotation.bits * bus.gapFactor + plain.bits - 1) / plain.bits;
    const int addresses = bus.highestStation.value() + 1;
    BitTime mean = plain;
    for (const Address master : masters) {
        BitTime sweep;
        std::int64_t polls = 0;
        for (; polls < addresses; ++polls) {
            const Address polled((master.value() + 1 + polls) % addresses);
            if (masters.contains(polled)) {
                break;
            }
            sweep += request + (passive.contains(polled) ? bus.minTsdr + request + bus.idleAfterReply() : bus.slotTime);
        }
        const std::int64_t rotations = std::max<std::int64_t>(polls + resting, 1);
        mean += (sweep + BitTime{rotations / 2}) / rotations;
    }
    return mean;
}

} // namespace bw::dp
