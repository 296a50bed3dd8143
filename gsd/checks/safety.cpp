#include "gsd/checks/checks.h"
#include "gsd/profisafe.h"

namespace bw::gsd {
namespace {

void checkCrc(const Subject& subject, const Setting* stated, const Checksum& calculated, Rule rule,
              std::string_view what) {
    if (stated && stated->number != calculated.value) {
        subject.report.addFor(
            calculated.isConfirmed, rule, stated->span, "The {} give the checksum 0x{:04X}, not 0x{:04X}. {}", what,
            calculated.value, stated->number,
            calculated.isConfirmed ? "The file was changed after it was certified, so safety tools refuse the module."
                                   : "Either the file was changed, or our rule does not hold for this module.");
    }
}

} // namespace

void checkSafety(const Subject& subject, const Device& device) {
    for (const Module& module : device.modules) {
        if (module.safetyPrm.empty()) {
            continue;
        }
        checkCrc(subject, module.settings.find(Key::SafetyDescriptionCrc), descriptionCrcOf(device, module),
                 Rule::SafetyDescriptionCrc, "F-parameters' names, defaults and labels");
        if (const auto structure = ioStructureCrcOf(module)) {
            checkCrc(subject, module.settings.find(Key::SafetyIoCrc), *structure, Rule::SafetyIoCrc,
                     "data types of the identifier");
        }
        if (!hasFittingDefaultCrc(device, module)) {
            subject.report.add(
                Rule::SafetyDefaultCrc, module.span,
                "The default of F_Par_CRC does not fit the other F-parameters' defaults, so the module may "
                "refuse the CRC that Buswright calculates.");
        }
    }
}

} // namespace bw::gsd
