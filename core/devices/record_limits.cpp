#include "core/devices/record_limits.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

dpv1::Limits limitsIn(const gsd::Device& device, Key length, Key timeout) {
    const std::size_t stated = device.settings.number(length).value_or(0);
    return {stated == 0 ? dpv1::kLongestRecord : std::min(stated, dpv1::kLongestRecord),
            dpv1::Timeout(device.settings.number(timeout).value_or(0))};
}

} // namespace

std::optional<dpv1::Limits> class1LimitsOf(const gsd::Device& device) {
    const auto offers = [](const gsd::Unit& unit) { return unit.settings.flag(Key::C1ReadWrite); };
    return offers(device) || std::ranges::any_of(device.modules, offers)
               ? std::optional(limitsIn(device, Key::C1MaxDataLen, Key::C1ResponseTimeout))
               : std::nullopt;
}

std::optional<dpv1::Limits> class2LimitsOf(const gsd::Device& device) {
    return device.settings.flag(Key::C2ReadWrite)
               ? std::optional(limitsIn(device, Key::C2MaxDataLen, Key::C2ResponseTimeout))
               : std::nullopt;
}

} // namespace bw::core
