#include "gsd/device.h"

#include "protocol/dp/set_prm.h"

#include <algorithm>
#include <ranges>

namespace bw::gsd {
namespace {

template <class Items, class Predicate>
const typename Items::value_type* firstOf(const Items& items, Predicate matches) {
    const auto found = std::ranges::find_if(items, matches);
    return found == items.end() ? nullptr : &*found;
}

auto folded(std::string_view name) {
    return name | std::views::filter([](char letter) { return letter != ' ' && letter != '\t'; }) |
           std::views::transform(
               [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; });
}

std::string foldedCopy(std::string_view name) {
    std::string copy;
    std::ranges::copy(folded(name), std::back_inserter(copy));
    return copy;
}

template <class Item, class Positions, class Wanted>
const Item* lookUp(const std::vector<Item>& items, const Positions& positions, const Wanted& wanted) {
    const auto found = positions.find(wanted);
    return found == positions.end() ? nullptr : &items.at(found->second);
}

} // namespace

void Settings::add(Setting setting) {
    std::erase_if(all_, [&](const Setting& earlier) { return earlier.keyword == setting.keyword; });
    all_.push_back(std::move(setting));
}

const Setting* Settings::find(Key key, std::optional<BaudRate> rate) const {
    return firstOf(
        all_, [&](const Setting& setting) { return setting.keyword->key == key && setting.keyword->rate == rate; });
}

const Setting* Settings::find(const Keyword* keyword) const {
    return firstOf(all_, [&](const Setting& setting) { return setting.keyword == keyword; });
}

std::optional<int> Settings::number(Key key, std::optional<BaudRate> rate) const {
    // No keyword that the program acts on is wider than 16 bits, and sums of these must not overflow.
    const Setting* setting = find(key, rate);
    return setting ? std::optional(static_cast<int>(std::clamp<std::int64_t>(setting->number, 0, 0xFFFF)))
                   : std::nullopt;
}

std::string_view Settings::text(Key key) const {
    const Setting* setting = find(key);
    return setting ? std::string_view(setting->text) : std::string_view();
}

bool Allowed::contains(std::int64_t value) const {
    return ranges.empty() || std::ranges::any_of(ranges, [&](Range range) { return range.contains(value); });
}

Range Parameter::capacity() const {
    const std::int64_t values = std::int64_t{1} << bits;
    return isSigned ? Range{-values / 2, values / 2 - 1} : Range{0, values - 1};
}

const ParameterBlock& Unit::block(Part part) const {
    return *std::array{&prm, &safetyPrm, &extendedPrm}.at(static_cast<std::size_t>(part));
}

DeviceIndex DeviceIndex::of(std::span<const Module> modules, std::span<const Slot> slotRules) {
    DeviceIndex index;
    for (std::size_t position = 0; position < modules.size(); ++position) {
        const Module& module = modules[position];
        if (module.reference) {
            index.moduleReferences.try_emplace(*module.reference, position);
        }
        index.moduleNames.try_emplace(module.name, position);
        index.foldedModuleNames.try_emplace(foldedCopy(module.name), position);
    }
    for (std::size_t position = 0; position < slotRules.size(); ++position) {
        index.slotNumbers.try_emplace(slotRules[position].number, position);
    }
    return index;
}

bool Device::isModular() const {
    if (const auto stated = settings.number(Key::ModularStation)) {
        return *stated != 0;
    }
    return settings.number(Key::MaxModule) > 1 && modules.size() > 1;
}

bool Device::hasWatchdogBaseBit() const {
    // Slave chips had this bit before DP-V1 did. Files of that time only have a parameter for it.
    const auto isForThatBit = [this](const Write& write) {
        const Parameter* field = write.offset == 0 && write.parameter ? parameter(*write.parameter) : nullptr;
        if (!field || field->bits != 1 || (1 << field->firstBit) != dp::kDpv1WatchdogBase1Ms) {
            return false;
        }
        const std::string name = foldedCopy(field->name);
        return name.contains("watchdog") || name.starts_with("wd") ||
               (labelsOf(*field).contains(1) && sameName(labelsOf(*field).at(1), "1 ms"));
    };
    return settings.flag(Key::WatchdogBase1Ms) || settings.flag(Key::Dpv1Slave) ||
           std::ranges::any_of(prm.writes, isForThatBit);
}

int Device::limit(Key key) const {
    const int ofData = key == Key::MaxDataLen ? 2 * dp::kMaxData : dp::kMaxData;
    const int most = key == Key::MaxUserPrmDataLen ? dp::SetPrm::kMaxUserData : ofData;
    // Some files give these limits as 0 for a compact station, where they have no meaning.
    return isModular() ? std::min(settings.number(key).value_or(most), most) : most;
}

int Device::slotNumber(std::size_t position) const {
    return static_cast<int>(position) + settings.number(Key::ModulOffset).value_or(0);
}

std::vector<const Module*> Device::initialModules() const {
    std::vector<const Module*> plugged;
    const bool compact = !isModular();
    for (const Module& module : modules) {
        if (compact || module.settings.flag(Key::Preset)) {
            plugged.push_back(&module);
        }
    }
    for (const Slot* slot = slotRule(plugged.size()); slot && !compact; slot = slotRule(plugged.size())) {
        const Module* module = moduleByReference(slot->defaultModule);
        if (!module) {
            break;
        }
        plugged.push_back(module);
    }
    return plugged;
}

const Module* Device::moduleByReference(int reference) const {
    return lookUp(modules, index.moduleReferences, reference);
}

const Module* Device::moduleByName(std::string_view name) const {
    const Module* exact = lookUp(modules, index.moduleNames, name);
    return exact ? exact : lookUp(modules, index.foldedModuleNames, foldedCopy(name));
}

const Slot* Device::slotRule(std::size_t position) const {
    return lookUp(slotRules, index.slotNumbers, static_cast<int>(position) + 1);
}

const Parameter* Device::parameter(int number) const {
    const auto found = parameters.find(number);
    return found == parameters.end() ? nullptr : &found->second;
}

const std::map<std::int64_t, std::string>& Device::labelsOf(const Parameter& parameter) const {
    static const Labels none;
    const auto found = parameter.labels ? labels.find(*parameter.labels) : labels.end();
    return (found == labels.end() ? none : found->second).texts;
}

bool sameName(std::string_view left, std::string_view right) {
    return std::ranges::equal(folded(left), folded(right));
}

} // namespace bw::gsd
