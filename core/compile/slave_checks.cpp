#include "core/compile/slave_checks.h"

#include "core/base/text.h"
#include "core/compile/station_findings.h"
#include "core/devices/alarms.h"
#include "core/devices/slots.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

void checkRawBytes(const Station& slave, const StationFindings& findings) {
    if (!slave.dp.ident) {
        findings.error(Rule::IdentMissing, "ident", tr("it has neither a GSD file nor an ident number."));
    } else if (*slave.dp.ident < 0 || *slave.dp.ident > 0xFFFF) {
        findings.error(Rule::IdentRange, "ident", tr("an ident number lies between 0x0000 and 0xFFFF."));
    }
    if (slave.dp.cfg.empty()) {
        findings.error(Rule::NoModules, "cfg", tr("it has no identifiers, and a slave needs at least one."));
    }
    const bool hasParameters =
        !slave.dp.parameters.empty() ||
        std::ranges::any_of(slave.dp.modules, [](const PluggedModule& module) { return !module.parameters.empty(); });
    if (hasParameters || (!slave.dp.modules.empty() && slave.dp.cfg.empty())) {
        findings.error(Rule::GsdMissing, "gsd", tr("modules and named parameters need a GSD file."));
    } else if (!slave.dp.modules.empty() && !slave.hasNamedSlots()) {
        findings.warning(Rule::SettingUnused, "cfg",
                         tr("it has not one identifier for each module, so the modules' names, addresses and signals "
                            "are not used."));
    }
    if (slave.dp.dpv1 || slave.dp.alarms || !slave.dp.dpv1Status.empty()) {
        findings.warning(
            Rule::SettingUnused, "user_prm",
            tr("without a GSD file, DP-V1 and its alarms are set in the first three user parameter bytes."));
    }
}

void checkModes(const Station& slave, const SlaveLayout& layout, const StationFindings& findings) {
    const gsd::Device& device = slave.gsd->device;
    const auto check = [&](const char* key, const QString& mode, std::optional<bool> on, Key supported, Key required) {
        if (on == true && !anyUnitSets(device, layout, supported)) {
            findings.error(Rule::ModeUnsupported, key,
                           compose(tr("the device does not support %1. Switch it off."), mode));
        } else if (on == false && required != Key::Other && anyUnitSets(device, layout, required)) {
            findings.error(Rule::ModeRequired, key, compose(tr("the device needs %1. Switch it on."), mode));
        }
    };
    const DpSlave& dp = slave.dp;
    check("sync", tr("sync mode"), dp.sync, Key::Sync, Key::Other);
    check("freeze", tr("freeze mode"), dp.freeze, Key::Freeze, Key::Other);
    check("fail_safe", tr("fail-safe mode"), dp.failSafe, Key::FailSafe, Key::FailSafeRequired);
    check("dpv1", tr("DP-V1"), dp.dpv1, Key::Dpv1Slave, Key::C1ReadWriteRequired);
    for (const AlarmKind& alarm : kAlarmKinds) {
        auto on = dp.alarms ? std::optional((*dp.alarms & alarm.bit) != 0) : std::nullopt;
        if (dp.dpv1 == false) {
            on = false;
        }
        check("alarms", compose(tr("the alarm \"%1\""), tr(alarm.title)), on, alarm.supported, alarm.required);
    }
    if (dp.watchdogBase1Ms == true && (!device.hasWatchdogBaseBit() || layout.bytesOf({}).empty())) {
        findings.error(Rule::ModeUnsupported, "watchdog_base_ms",
                       compose(tr("the device does not support %1. Switch it off."), tr("a watchdog base of 1 ms")));
    }
    if (!dp.dpv1Status.empty() &&
        (dp.dpv1Status.size() != dp::kDpv1StatusBytes || !device.settings.flag(Key::Dpv1Slave))) {
        findings.error(Rule::ModeUnsupported, "dpv1_status",
                       tr("only a DP-V1 slave has status bytes, and it has three."));
    }
    if (dp.dpv1 == false && dp.alarms.value_or(0) != 0) {
        findings.warning(Rule::SettingUnused, "alarms", tr("its alarms stay off, because DP-V1 is off."));
    }
}

void checkSlots(const Station& slave, const SlaveLayout& layout, const StationFindings& findings) {
    const gsd::Device& device = slave.gsd->device;
    const auto initial = device.initialModules();
    if (!device.isModular()) {
        if (!layout.modules.empty() &&
            !std::ranges::equal(initial, layout.modules, {}, {}, &SlaveLayout::Slot::module)) {
            findings.warning(Rule::CompactModules, "modules",
                             tr("its GSD file says that all modules are always there, in the file's order."));
        }
        return;
    }
    const std::size_t pinned = pinnedSlots(device);
    for (std::size_t position = 0; position < pinned; ++position) {
        if (position >= layout.modules.size() || layout.modules[position].module != initial[position]) {
            findings.inSlot(position).error(Rule::PresetMoved, "modules",
                                            compose(tr("this slot must hold \"%1\"."), initial[position]->name));
        }
    }
    for (std::size_t position = 0; position < layout.modules.size(); ++position) {
        const gsd::Module* module = layout.modules[position].module;
        if (module && !fitsSlot(device, position, *module)) {
            findings.inSlot(position).error(
                Rule::SlotModule, "modules",
                compose(tr("\"%1\" does not fit the slot \"%2\"."), module->name, device.slotRule(position)->name));
        }
    }
}

void checkAgainstGsd(const Station& slave, const SlaveLayout& layout, const StationFindings& findings) {
    const gsd::Device& device = slave.gsd->device;
    if (!device.settings.find(Key::IdentNumber)) {
        findings.error(Rule::IdentMissing, "gsd", compose(tr("%1 has no Ident_Number."), slave.gsd->name));
    }
    if (slave.dp.modules.empty()) {
        findings.error(Rule::NoModules, "modules", tr("no module is plugged, and a slave needs at least one."));
    }
    if (slave.dp.ident || !slave.dp.cfg.empty() || !slave.dp.userPrm.empty() || !slave.dp.extPrm.empty()) {
        findings.warning(Rule::SettingUnused, "gsd",
                         tr("its GSD file counts, so \"ident\", \"cfg\" and \"user_prm\" do not."));
    }
    const bool hasExtPrm =
        !device.extendedPrm.empty() || std::ranges::any_of(layout.modules, [](const SlaveLayout::Slot& slot) {
            return slot.module && !slot.module->extendedPrm.empty();
        });
    if (hasExtPrm && !device.settings.flag(Key::ExtPrmSap)) {
        findings.warning(
            Rule::SecondTelegram, "gsd",
            tr("its GSD file has parameters for a second telegram, but no X_Prm_SAP_supp, so they are not sent."));
    }
    checkModes(slave, layout, findings);
    checkSlots(slave, layout, findings);
}

} // namespace

std::vector<Usage> usageOf(const Station& slave, const SlaveLayout& layout) {
    static const gsd::Device unknown;
    const gsd::Device& device = slave.gsd ? slave.gsd->device : unknown;
    const auto& lengths = layout.lengths;
    std::vector<Usage> usage{
        {Rule::TooManyModules, tr("modules"), static_cast<int>(layout.modules.size()), device.limit(Key::MaxModule)},
        {Rule::InputsTooLong, tr("input bytes"), lengths.inputBytes, device.limit(Key::MaxInputLen)},
        {Rule::OutputsTooLong, tr("output bytes"), lengths.outputBytes, device.limit(Key::MaxOutputLen)},
        {Rule::DataTooLong, tr("data bytes"), lengths.inputBytes + lengths.outputBytes, device.limit(Key::MaxDataLen)},
        {Rule::ParametersTooLong, tr("parameter bytes"), static_cast<int>(layout.userPrm.size()),
         device.limit(Key::MaxUserPrmDataLen)},
        {Rule::IdentifiersTooLong, tr("identifier bytes"), static_cast<int>(layout.cfg.size()), dp::kMaxData},
    };
    if (!layout.extPrm.empty()) {
        usage.push_back({Rule::ParametersTooLong, tr("bytes in the second parameter telegram"),
                         static_cast<int>(layout.extPrm.size()),
                         std::min(device.settings.number(Key::MaxExtPrmLen).value_or(dp::kMaxData), dp::kMaxData)});
    }
    return usage;
}

Findings checkSlave(const Station& slave, const SlaveLayout& layout) {
    Findings result;
    const StationFindings findings(slave, result);
    if (slave.gsd) {
        checkAgainstGsd(slave, layout, findings);
    } else {
        checkRawBytes(slave, findings);
    }
    const char* key = slave.gsd ? "modules" : "cfg";
    for (std::size_t position = 0; position < layout.modules.size(); ++position) {
        const Bytes& cfg = layout.modules[position].cfg;
        if (!dp::decodeConfiguration(cfg).complete || (layout.modules[position].module && cfg.empty())) {
            findings.inSlot(position).error(
                Rule::IdentifierBroken, key,
                cfg.empty() ? tr("the module has no identifiers.")
                            : compose(tr("the identifier %1 announces more bytes than it has."), cfg));
        }
    }
    for (const Usage& usage : usageOf(slave, layout)) {
        if (usage.used > usage.limit) {
            findings.error(usage.rule, key,
                           compose(tr("it has %1 %2, and the limit is %3."), usage.used, usage.what, usage.limit));
        }
    }
    return result;
}

} // namespace bw::core
