#include "core/compile/status_bytes.h"

#include "core/devices/alarms.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

void setBits(std::uint8_t& byte, std::uint8_t mask, std::optional<bool> on) {
    if (on) {
        byte = static_cast<std::uint8_t>(*on ? byte | mask : byte & ~mask);
    }
}

std::optional<bool> orIfNeeded(std::optional<bool> setting, bool needed) {
    return !setting && needed ? std::optional(true) : setting;
}

/// The mode with the most open alarms that the device allows.
std::uint8_t sequenceModeOf(const gsd::Device& device) {
    const int most = device.settings.number(Key::AlarmSequenceCount).value_or(0);
    return std::ranges::upper_bound(dp::kOpenAlarms, most) - dp::kOpenAlarms.begin() - 1;
}

void applyDpv1(const DpSlave& settings, const gsd::Device& device, const SlaveLayout& layout, Bytes& status) {
    std::uint8_t requiredAlarms = 0;
    for (const AlarmKind& alarm : kAlarmKinds) {
        requiredAlarms |= anyUnitSets(device, layout, alarm.required) ? alarm.bit : 0;
    }
    const bool needsDpv1 = requiredAlarms != 0 || settings.alarms.value_or(0) != 0 ||
                           anyUnitSets(device, layout, Key::C1ReadWriteRequired);
    const auto dpv1 = orIfNeeded(settings.dpv1, needsDpv1);
    setBits(status[0], dp::kDpv1Enable, dpv1);
    setBits(status[0], dp::kDpv1FailSafe,
            orIfNeeded(settings.failSafe, anyUnitSets(device, layout, Key::FailSafeRequired)));
    const std::uint8_t alarms = (dpv1 == false ? 0 : settings.alarms.value_or(status[1] | requiredAlarms)) & kAllAlarms;
    status[1] = static_cast<std::uint8_t>((status[1] & ~kAllAlarms) | alarms);
    status[2] |= device.settings.flag(Key::PrmBlockStructure) ? dp::kDpv1Structured : 0;
    if (alarms != 0 && device.settings.number(Key::AlarmTypeMode) == 0 && (status[2] & dp::kDpv1AlarmMode) == 0) {
        status[2] |= sequenceModeOf(device);
    }
    for (std::size_t index = 0; index < std::min(settings.dpv1Status.size(), kOtherStatusBits.size()); ++index) {
        const std::uint8_t mask = kOtherStatusBits.at(index);
        status[index] = static_cast<std::uint8_t>((status[index] & ~mask) | (settings.dpv1Status[index] & mask));
    }
}

} // namespace

void applyStatusBits(const Station& slave, const SlaveLayout& layout, Bytes& devicePrm) {
    const gsd::Device& device = slave.gsd->device;
    if (device.settings.flag(Key::Dpv1Slave)) {
        devicePrm.resize(std::max(devicePrm.size(), dp::kDpv1StatusBytes));
        applyDpv1(slave.dp, device, layout, devicePrm);
    }
    if (device.hasWatchdogBaseBit() && !devicePrm.empty()) {
        setBits(devicePrm[0], dp::kDpv1WatchdogBase1Ms, slave.dp.watchdogBase1Ms);
    }
}

} // namespace bw::core
