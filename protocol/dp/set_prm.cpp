#include "protocol/dp/set_prm.h"

#include <algorithm>
#include <array>
#include <utility>

namespace bw::dp {
namespace {

constexpr std::uint8_t kReserved = 0x07;
constexpr std::array<std::pair<bool SetPrm::*, std::uint8_t>, 5> kStatusBits{{{&SetPrm::lock, 0x80},
                                                                              {&SetPrm::unlock, 0x40},
                                                                              {&SetPrm::sync, 0x20},
                                                                              {&SetPrm::freeze, 0x10},
                                                                              {&SetPrm::watchdogOn, 0x08}}};

} // namespace

std::optional<WatchdogFactors> WatchdogFactors::atLeast(std::chrono::milliseconds time,
                                                        std::chrono::milliseconds base) {
    constexpr std::int64_t kLargest = 255;
    // Common slave chips reject 1 x 1, as their timer may tick at any moment within the base.
    const std::int64_t ticks = std::max<std::int64_t>((time.count() + base.count() - 1) / base.count(), 2);
    std::optional<WatchdogFactors> best;
    for (std::int64_t second = 1; second <= kLargest; ++second) {
        const std::int64_t first = (ticks + second - 1) / second;
        if (first <= kLargest && (!best || first * second < best->product())) {
            best = WatchdogFactors{static_cast<std::uint8_t>(first), static_cast<std::uint8_t>(second)};
        }
    }
    return best;
}

WatchdogFactors WatchdogFactors::withSecond(int factor) const {
    const bool fits = factor > 0 && std::in_range<std::uint8_t>(factor) && product() % factor == 0 &&
                      std::in_range<std::uint8_t>(product() / factor);
    return fits ? WatchdogFactors{static_cast<std::uint8_t>(product() / factor), static_cast<std::uint8_t>(factor)}
                : *this;
}

std::chrono::milliseconds SetPrm::watchdogTime(bool offersBase1Ms) const {
    const bool fine = offersBase1Ms && !userData.empty() && (userData.front() & kDpv1WatchdogBase1Ms) != 0;
    return (fine ? std::chrono::milliseconds(1) : kWatchdogBase) * (watchdogOn ? watchdog.product() : 0);
}

bool looksLikeDpv1(ByteView userData) {
    constexpr std::uint8_t kUnused = 0x18;
    return userData.size() >= kDpv1StatusBytes && (userData[0] & (kDpv1Enable | kUnused)) == kDpv1Enable;
}

Bytes encode(const SetPrm& prm) {
    std::uint8_t status = prm.reserved & kReserved;
    for (const auto& [member, bit] : kStatusBits) {
        status |= prm.*member ? bit : 0;
    }
    Bytes data{status, prm.watchdog.first, prm.watchdog.second, prm.minTsdr};
    appendWord(data, prm.ident);
    data.push_back(prm.groups);
    append(data, prm.userData);
    return data;
}

std::optional<SetPrm> decodeSetPrm(ByteView data) {
    if (data.size() < SetPrm::kHeader) {
        return std::nullopt;
    }
    SetPrm prm{.reserved = static_cast<std::uint8_t>(data[0] & kReserved),
               .watchdog = {data[1], data[2]},
               .minTsdr = data[3],
               .ident = wordAt(data, 4),
               .groups = data[6],
               .userData = toBytes(data.subspan(SetPrm::kHeader))};
    for (const auto& [member, bit] : kStatusBits) {
        prm.*member = (data[0] & bit) != 0;
    }
    return prm;
}

} // namespace bw::dp
