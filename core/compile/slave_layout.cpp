#include "core/compile/slave_layout.h"

#include "core/base/text.h"
#include "core/compile/station_findings.h"
#include "core/devices/alarms.h"
#include "core/model/parameter_values.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>
#include <ranges>

namespace bw::core {
namespace {

QStringList keysOf(const std::vector<gsd::Field>& fields) {
    QStringList keys;
    for (const gsd::Field& field : fields) {
        keys << toText(field.key);
    }
    return keys;
}

/// Turns a project's values into numbers for the fields of one block, and reports those that do not fit.
gsd::FieldValues resolveValues(const gsd::Device& device, const std::vector<gsd::Field>& fields,
                               const ParameterValues& values, const StationFindings& findings) {
    gsd::FieldValues numbers;
    for (const auto& [key, value] : values) {
        const auto field = std::ranges::find(fields, key.toStdString(), &gsd::Field::key);
        if (field == fields.end()) {
            findings.error(Rule::ParameterUnknown, "parameters",
                           compose(tr("there is no parameter \"%1\"."), key) +
                               (findings.wantsHints() ? suggestion(key, keysOf(fields)) : QString()));
            continue;
        }
        const gsd::Parameter& parameter = *field->parameter;
        const auto number = numberOf(value, device, parameter);
        if (!number || (!parameter.accepts(*number) && number != parameter.defaultValue)) {
            const QString given = std::visit([](const auto& either) { return toText(either); }, value);
            findings.error(
                Rule::ParameterValue, "parameters",
                compose(tr("\"%1\" cannot be %2. It takes %3."), key, given, choicesText(device, parameter)));
        } else if (!parameter.changeable && number != parameter.defaultValue) {
            findings.error(Rule::ParameterFixed, "parameters",
                           compose(tr("the GSD file fixes \"%1\" at %2."), key, parameter.defaultValue));
        } else {
            numbers[field->key] = *number;
        }
    }
    return numbers;
}

using gsd::Key;

QString unknownModuleText(const PluggedModule& plugged, const GsdFile& file, bool withHint) {
    if (plugged.reference) {
        return compose(tr("%1 has no module with the reference %2."), file.name, *plugged.reference);
    }
    QStringList names;
    constexpr std::size_t kMostCandidates = 2000;
    for (const gsd::Module& module : file.device.modules | std::views::take(withHint ? kMostCandidates : 0)) {
        names << toText(module.name);
    }
    return compose(tr("%1 has no module \"%2\"."), file.name, plugged.name) + suggestion(plugged.name, names);
}

SlaveLayout::Slot layOutModule(const Station& slave, std::size_t position, const StationFindings& findings) {
    const gsd::Device& device = slave.gsd->device;
    const PluggedModule& plugged = slave.dp.modules[position];
    SlaveLayout::Slot slot{slave.slotNumber(position), plugged.findIn(device)};
    if (!slot.module) {
        findings.error(Rule::ModuleUnknown, "modules", unknownModuleText(plugged, *slave.gsd, findings.wantsHints()));
        return slot;
    }
    if (!slot.module->safetyPrm.empty()) {
        findings.error(Rule::ModuleProfisafe, "modules",
                       compose(tr("\"%1\" is a PROFIsafe module. Its parameters need checksums that Buswright cannot "
                                  "calculate, so this station cannot be compiled."),
                               slot.module->name));
    }
    const auto fields = gsd::fieldsOf(device, slot.module->prm);
    auto values = resolveValues(device, fields, plugged.parameters, findings);
    for (const gsd::Field& field : fields) {
        if (field.parameter->isSlotNumber()) {
            // Some files leave Modul_Offset at 0, and show by the parameter's range that they count from 1.
            values[field.key] = slot.number + (field.parameter->accepts(device.slotNumber(0)) ? 0 : 1);
        }
    }
    slot.cfg = slot.module->cfg;
    slot.prm = gsd::buildBytes(device, slot.module->prm, values);
    return slot;
}

void setBits(std::uint8_t& byte, std::uint8_t mask, std::optional<bool> on) {
    if (on) {
        byte = static_cast<std::uint8_t>(*on ? byte | mask : byte & ~mask);
    }
}

/// A setting that is left out keeps the bits of the GSD file, unless the file says that the device needs them.
void applyDpv1(const DpSlave& settings, const gsd::Device& device, SlaveLayout& layout) {
    constexpr std::uint8_t kStructuredPrm = 0x08;
    std::uint8_t requiredAlarms = 0;
    for (const AlarmKind& alarm : kAlarmKinds) {
        requiredAlarms |= anyUnitSets(device, layout, alarm.required) ? alarm.bit : 0;
    }
    const auto orIfNeeded = [](std::optional<bool> setting, bool needed) {
        return !setting && needed ? std::optional(true) : setting;
    };
    const bool needsDpv1 = requiredAlarms != 0 || settings.alarms.value_or(0) != 0 ||
                           anyUnitSets(device, layout, Key::C1ReadWriteRequired);
    const auto dpv1 = orIfNeeded(settings.dpv1, needsDpv1);
    const auto failSafe = orIfNeeded(settings.failSafe, device.settings.flag(Key::FailSafeRequired));

    Bytes& status = layout.devicePrm;
    status.resize(std::max(status.size(), dp::kDpv1StatusBytes));
    setBits(status[0], dp::kDpv1Enable, dpv1);
    setBits(status[0], dp::kDpv1FailSafe, failSafe);
    const std::uint8_t alarms = dpv1 == false ? 0 : settings.alarms.value_or(status[1] | requiredAlarms);
    status[1] = static_cast<std::uint8_t>((status[1] & ~kAllAlarms) | (alarms & kAllAlarms));
    setBits(status[2], kStructuredPrm, orIfNeeded({}, dpv1 == true && device.settings.flag(Key::PrmBlockStructure)));
}

void layOutFromGsd(const Station& slave, SlaveLayout& layout) {
    const gsd::Device& device = slave.gsd->device;
    const StationFindings findings(slave, layout.findings);
    layout.devicePrm = gsd::buildDeviceBytes(
        device, resolveValues(device, gsd::fieldsOf(device, device.prm), slave.dp.parameters, findings));
    for (std::size_t position = 0; position < slave.dp.modules.size(); ++position) {
        layout.modules.push_back(layOutModule(slave, position, findings.inSlot(position)));
    }
    if (device.settings.flag(Key::Dpv1Slave)) {
        applyDpv1(slave.dp, device, layout);
    }
}

void layOutRawBytes(const Station& slave, SlaveLayout& layout) {
    layout.devicePrm = slave.dp.userPrm;
    for (ByteView rest = slave.dp.cfg; !rest.empty(); rest = rest.subspan(layout.modules.back().cfg.size())) {
        layout.modules.push_back(
            {slave.slotNumber(layout.modules.size()), nullptr, toBytes(dp::firstIdentifier(rest))});
    }
}

} // namespace

const SlaveLayout::Slot* SlaveLayout::slotOfIdentifier(int identifier) const {
    for (const Slot& slot : modules) {
        identifier -= dp::decodeConfiguration(slot.cfg).identifiers;
        if (identifier < 0) {
            return &slot;
        }
    }
    return nullptr;
}

SlaveLayout layOut(const Station& slave) {
    SlaveLayout layout;
    if (slave.gsd) {
        layOutFromGsd(slave, layout);
    } else {
        layOutRawBytes(slave, layout);
    }
    layout.userPrm = layout.devicePrm;
    for (const auto& slot : layout.modules) {
        bw::append(layout.cfg, slot.cfg);
        bw::append(layout.userPrm, slot.prm);
    }
    layout.lengths = dp::decodeConfiguration(layout.cfg);
    return layout;
}

bool anyUnitSets(const gsd::Device& device, const SlaveLayout& layout, Key flag) {
    return device.settings.flag(flag) || std::ranges::any_of(layout.modules, [&](const SlaveLayout::Slot& slot) {
               return slot.module && slot.module->settings.flag(flag);
           });
}

} // namespace bw::core
