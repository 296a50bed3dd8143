#include "core/devices/slots.h"

#include <algorithm>

namespace bw::core {

std::size_t pinnedSlots(const gsd::Device& device) {
    const auto isPreset = [](const gsd::Module& module) { return module.settings.flag(gsd::Key::Preset); };
    return device.settings.flag(gsd::Key::FixPresetModules) ? std::ranges::count_if(device.modules, isPreset) : 0;
}

bool fitsSlot(const gsd::Device& device, std::size_t position, const gsd::Module& module) {
    const gsd::Slot* rule = device.slotRule(position);
    return !rule || module.reference == rule->defaultModule || rule->modules.contains(module.reference.value_or(-1));
}

} // namespace bw::core
