#include "core/edit/module_edits.h"

#include "core/devices/slots.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

std::size_t slotCount(const gsd::Device& device) {
    return device.isModular() ? device.limit(Key::MaxModule) : device.modules.size();
}

std::size_t nextPosition(const Station& slave) {
    return slotCount(slave.gsd->device) == 1 ? 0 : slave.dp.modules.size();
}

} // namespace

void addPinnedModules(Station& slave) {
    const gsd::Device& device = slave.gsd->device;
    auto pinned = device.initialModules();
    pinned.resize(device.isModular() ? pinnedSlots(device) : 0);
    auto& modules = slave.dp.modules;
    const auto isPinned = [&](const PluggedModule& plugged) {
        return std::ranges::find(pinned, plugged.findIn(device)) != pinned.end();
    };
    if (std::ranges::none_of(modules, isPinned)) {
        std::ranges::transform(pinned, std::inserter(modules, modules.begin()),
                               [](const gsd::Module* module) { return PluggedModule::from(*module); });
    }
}

bool isModuleEditable(const Station& slave, std::size_t position) {
    const gsd::Device& device = slave.gsd->device;
    // Some files call a device compact although one of its modules is to be chosen, so only a sole one is fixed.
    const std::size_t fixed = device.isModular() || device.modules.size() != 1 ? pinnedSlots(device) : 1;
    return position >= fixed || slave.dp.modules.at(position).findIn(device) != device.initialModules().at(position);
}

bool canPlug(const Station& slave, const gsd::Module& module) {
    const gsd::Device& device = slave.gsd->device;
    const std::size_t position = nextPosition(slave);
    return position < slotCount(device) && fitsSlot(device, position, module) &&
           (position == slave.dp.modules.size() || isModuleEditable(slave, position));
}

void plugModule(Station& slave, const gsd::Module& module) {
    slave.dp.modules.resize(nextPosition(slave));
    slave.dp.modules.push_back(PluggedModule::from(module));
}

} // namespace bw::core
