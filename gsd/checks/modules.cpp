#include "gsd/checks/checks.h"
#include "gsd/parameter_bytes.h"
#include "protocol/dp/identifiers.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>
#include <unordered_map>

namespace bw::gsd {
namespace {

using ByReference = std::map<int, const Module*>;

class SizeCheck {
public:
    SizeCheck(const Subject& subject, const Device& device)
        : subject_(subject),
          modular_(device.isModular()),
          devicePrm_(static_cast<int>(buildDeviceBytes(device).size())),
          inputs_(device.limit(Key::MaxInputLen)),
          outputs_(device.limit(Key::MaxOutputLen)),
          data_(device.limit(Key::MaxDataLen)),
          prm_(device.limit(Key::MaxUserPrmDataLen)) {}

    void check(const Module& module) {
        const auto lengths = dp::decodeConfiguration(module.cfg);
        if (module.cfg.empty() || !lengths.complete) {
            subject_.report.add(Rule::IdentifiersBroken, module.span,
                                "{}, so the device refuses a configuration with this module.",
                                module.cfg.empty() ? "The identifier bytes are missing"
                                                   : "The last identifier announces more bytes than follow");
            return;
        }
        // All modules of a compact station are there together.
        const Totals before = modular_ ? Totals{} : totals_;
        totals_ = {before.inputs + lengths.inputBytes, before.outputs + lengths.outputBytes,
                   before.prm + module.prm.length.value_or(0) + module.safetyPrm.length.value_or(0),
                   before.cfg + static_cast<int>(module.cfg.size())};
        for (const auto& [used, limit, what] : {std::tuple(totals_.inputs, inputs_, "input"),
                                                {totals_.outputs, outputs_, "output"},
                                                {totals_.inputs + totals_.outputs, data_, "data"},
                                                {totals_.prm == 0 ? 0 : totals_.prm + devicePrm_, prm_, "parameter"},
                                                {totals_.cfg, dp::kMaxData, "identifier"}}) {
            if (used > limit) {
                subject_.report.add(
                    Rule::ModuleTooLarge, module.span,
                    "With this module the station has {} {} bytes, and its limit is {}, so the module cannot be used.",
                    used, what, limit);
                totals_ = {};
                return;
            }
        }
    }

private:
    struct Totals {
        int inputs = 0;
        int outputs = 0;
        int prm = 0;
        int cfg = 0;
    };

    const Subject& subject_;
    bool modular_;
    int devicePrm_;
    int inputs_;
    int outputs_;
    int data_;
    int prm_;
    Totals totals_;
};

ByReference checkIdentities(const Subject& subject, const Device& device) {
    constexpr int kReferencesFrom = 3;
    const bool needsReferences = device.revision() >= kReferencesFrom;
    ByReference byReference;
    std::unordered_map<std::string_view, const Module*> byName;
    bool ordinarySeen = false;
    for (const Module& module : device.modules) {
        if (const auto [other, fresh] = byName.emplace(module.name, &module); !fresh) {
            subject.report.add(Rule::ModuleNameDoubled, module.span,
                               "Line {} has a module of the same name, so users and some tools cannot tell them apart.",
                               subject.lineOf(other->second->span));
        }
        if (!module.reference && needsReferences) {
            subject.report.add(Rule::ReferenceMissing, module.span,
                               "The module has no reference, so it is not recognised in the file's other languages.");
        } else if (module.reference) {
            if (const auto [other, fresh] = byReference.emplace(*module.reference, &module); !fresh) {
                subject.report.add(
                    Rule::ReferenceDoubled, module.referenceSpan,
                    "The module in line {} also has the reference {}, so projects may take one for the other.",
                    subject.lineOf(other->second->span), *module.reference);
            }
        }
        const bool preset = module.settings.flag(Key::Preset);
        if (preset && ordinarySeen) {
            subject.report.add(
                Rule::PresetOrder, module.span,
                "This preset comes after an ordinary module. Some tools look for presets only at the start.");
        }
        ordinarySeen = ordinarySeen || !preset;
    }
    return byReference;
}

void checkSlot(const Subject& subject, const Slot& slot, const ByReference& modules) {
    if (const auto module = modules.find(slot.defaultModule); module == modules.end()) {
        subject.report.add(Rule::SlotDefault, slot.span,
                           "No module has the reference {}, so a new station has nothing in this slot.",
                           slot.defaultModule);
    } else if (module->second->span.offset > slot.span.offset) {
        subject.report.add(Rule::DefinedLate, slot.span,
                           "Module {} is defined only in line {}. Tools that read in one pass miss it.",
                           slot.defaultModule, subject.lineOf(module->second->span));
    } else if (!slot.modules.contains(slot.defaultModule)) {
        subject.report.add(
            Rule::SlotDefaultExcluded, slot.span,
            "The default module {} is not among those that fit, so other tools may refuse a new station.",
            slot.defaultModule);
    }
    // A range may have gaps, as long as something is in it.
    for (const Range range : slot.modules.ranges) {
        const auto first = modules.lower_bound(static_cast<int>(std::clamp<std::int64_t>(range.min, 0, 0x10000)));
        if (first == modules.end() || first->first > range.max) {
            subject.report.add(Rule::SlotList, slot.span,
                               "No module has the reference {}, so it cannot be offered for this slot.", range.min);
            return;
        }
    }
}

} // namespace

void checkModules(const Subject& subject, const Device& device, Span start) {
    if (device.modules.empty() && !device.isMaster()) {
        subject.report.add(Rule::NoModule, start,
                           "There is no Module, so there is no configuration to send to the device.");
    }
    if (device.limit(Key::MaxModule) == 0) {
        subject.report.add(Rule::NoModule, device.settings.find(Key::MaxModule)->span,
                           "Max_Module is 0, so no module can be plugged.");
    }
    SizeCheck sizes(subject, device);
    for (const Module& module : device.modules) {
        sizes.check(module);
    }
    const ByReference modules = checkIdentities(subject, device);
    const int slotCount = device.limit(Key::MaxModule);
    int previous = 0;
    for (const Slot& slot : device.slotRules) {
        if (slot.number > slotCount) {
            subject.report.add(Rule::SlotNumbering, slot.span, "Max_Module is {}, so slot {} can never be used.",
                               slotCount, slot.number);
        } else if (slot.number != previous + 1) {
            subject.report.add(Rule::SlotNumbering, slot.span,
                               "Slot {} should come here. A new station gets no defaults after a gap.", previous + 1);
        }
        previous = slot.number;
        checkSlot(subject, slot, modules);
    }
}

} // namespace bw::gsd
