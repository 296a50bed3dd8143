#include "protocol/fdl/parameters.h"

#include "protocol/fdl/frame.h"

#include <algorithm>

namespace bw::fdl {
namespace {

struct Defaults {
    BaudRate rate;
    int slotTime, maxTsdr, quietTime, setupTime, retries;
};

// Unconfirmed: the row for 45.45 kbit/s, which is what DP/PA couplers ask for, that for 38.4, and the retries.
// clang-format off
constexpr std::array<Defaults, kBaudRates.size()> kDefaults{{
    {BaudRate::K9_6,    100,  60, 0,  1, 1},
    {BaudRate::K19_2,   100,  60, 0,  1, 1},
    {BaudRate::K38_4,   100,  60, 0,  1, 1},
    {BaudRate::K45_45,  640, 400, 0, 95, 1},
    {BaudRate::K93_75,  100,  60, 0,  1, 1},
    {BaudRate::K187_5,  100,  60, 0,  1, 1},
    {BaudRate::K500,    200, 100, 0,  1, 1},
    {BaudRate::M1_5,    300, 150, 0,  1, 1},
    {BaudRate::M3,      400, 250, 3,  4, 2},
    {BaudRate::M6,      600, 450, 6,  8, 3},
    {BaudRate::M12,    1000, 800, 9, 16, 4},
}};
// clang-format on

} // namespace

Parameters Parameters::defaults(BaudRate rate) {
    const Defaults& row = *std::ranges::find(kDefaults, rate, &Defaults::rate);
    Parameters parameters{.rate = rate,
                          .slotTime = {row.slotTime},
                          .minTsdr = 11_bits,
                          .maxTsdr = {row.maxTsdr},
                          .quietTime = {row.quietTime},
                          .setupTime = {row.setupTime},
                          .retries = row.retries};
    parameters.targetRotation = parameters.longestMessageCycle();
    return parameters;
}

BitTime Parameters::safetyMargin() const {
    return 2_bits + setupTime * 2 + quietTime;
}

BitTime Parameters::idleAfterReply() const {
    return std::max(kSyncTime + safetyMargin(), minTsdr);
}

BitTime Parameters::idleAfterBroadcast() const {
    return std::max(kSyncTime + safetyMargin(), maxTsdr);
}

BitTime Parameters::shortestSlotTime() const {
    return std::max(maxTsdr, idleAfterReply()) + kCharacter + safetyMargin();
}

BitTime Parameters::longestMessageCycle() const {
    return (idleAfterReply() + slotTime + wireTime(2 * kMaxFrameLength)) * (retries + 1);
}

BitTime Parameters::tokenLossTime(Address address) const {
    return slotTime * (6 + 2 * address.value());
}

} // namespace bw::fdl
