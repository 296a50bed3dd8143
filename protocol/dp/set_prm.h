#pragma once

#include "protocol/base/bytes.h"
#include "protocol/dp/services.h"

#include <array>
#include <chrono>

namespace bw::dp {

/// The bits of DPV1_Status_1, which is the first user byte of a DP-V1 slave.
constexpr std::uint8_t kDpv1Enable = 0x80;
constexpr std::uint8_t kDpv1FailSafe = 0x40;
constexpr std::uint8_t kDpv1Publisher = 0x20;
constexpr std::uint8_t kDpv1WatchdogBase1Ms = 0x04;
/// Of DPV1_Status_2, whose other bits enable alarms.
constexpr std::uint8_t kDpv1LenientCfg = 0x01;
/// Of DPV1_Status_3.
constexpr std::uint8_t kDpv1PrmCmd = 0x80;
constexpr std::uint8_t kDpv1Isochronous = 0x10;
constexpr std::uint8_t kDpv1Structured = 0x08;
constexpr std::uint8_t kDpv1AlarmMode = 0x07;
/// How many alarms may be open, by alarm mode. 0 stands for one of each type.
inline constexpr std::array kOpenAlarms{0, 2, 4, 8, 12, 16, 24, 32};
constexpr std::size_t kDpv1StatusBytes = 3;

constexpr std::chrono::milliseconds kWatchdogBase{10};

/// A watchdog time is its base times both factors.
struct WatchdogFactors {
    std::uint8_t first = 1;
    std::uint8_t second = 1;

    /// Returns the factors for the shortest watchdog time of at least `time`. Empty if 255 x 255 is too short.
    static std::optional<WatchdogFactors> atLeast(std::chrono::milliseconds time,
                                                  std::chrono::milliseconds base = kWatchdogBase);

    /// Returns factors with the same product and `factor` as the second. If there are none, it returns these factors.
    WatchdogFactors withSecond(int factor) const;
    int product() const { return first * second; }
    bool operator==(const WatchdogFactors&) const = default;
};

/// The data unit of Set_Prm.
struct SetPrm {
    static constexpr int kHeader = 7;
    static constexpr int kMaxUserData = kMaxData - kHeader;

    bool lock = true;
    bool unlock = false;
    bool sync = false;
    bool freeze = false;
    bool watchdogOn = false;
    std::uint8_t reserved = 0; ///< bits 0 to 2 of the first byte
    WatchdogFactors watchdog{};
    std::uint8_t minTsdr = 0; ///< 0 keeps the slave's value
    std::uint16_t ident = 0;
    std::uint8_t groups = 0;
    Bytes userData{};

    /// Returns the watchdog time. The 1 ms bit in the first user byte counts only if the slave offers that time base.
    std::chrono::milliseconds watchdogTime(bool offersBase1Ms) const;

    bool operator==(const SetPrm&) const = default;
};

/// Whether user parameters start like the status bytes of a slave with DP-V1 on. Without its GSD file, that is all that
/// one can tell.
bool looksLikeDpv1(ByteView userData);

Bytes encode(const SetPrm& prm);
std::optional<SetPrm> decodeSetPrm(ByteView data);

} // namespace bw::dp
