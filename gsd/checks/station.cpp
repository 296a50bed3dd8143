#include "gsd/checks/checks.h"

#include <algorithm>

namespace bw::gsd {
namespace {

bool isSet(const Settings& settings, std::string_view name) {
    const Setting* setting = settings.find(findKeyword(name));
    return setting && setting->number != 0;
}

bool isThere(const Settings& settings, const Keyword& keyword) {
    return std::ranges::any_of(settings.all(), [&](const Setting& setting) {
        return setting.keyword == &keyword || setting.keyword->correctName == keyword.name;
    });
}

void checkObligations(const Subject& subject, const Device& device, Span start) {
    const Audience own = device.isMaster() ? Audience::Master : Audience::Slave;
    for (const Keyword& keyword : keywords()) {
        const auto& obligation = keyword.obligation;
        if (!obligation || (keyword.audience != Audience::All && keyword.audience != own) ||
            device.revision() < obligation->fromRevision ||
            (!obligation->ifSet.empty() && !isSet(device.settings, obligation->ifSet)) ||
            isThere(device.settings, keyword)) {
            continue;
        }
        if (keyword.key == Key::IdentNumber) {
            subject.report.add(Rule::KeywordMissing, start,
                               "Ident_Number is missing, and a device refuses parameters without its own.");
        } else if (obligation->ifSet.empty()) {
            subject.report.addFor(false, Rule::KeywordMissing, start,
                                  "{} is missing. Strict tools refuse the file, and others assume a value.",
                                  keyword.name);
        } else {
            subject.report.addFor(
                false, Rule::KeywordMissing, device.settings.find(findKeyword(obligation->ifSet))->span,
                "{} is missing, and goes with {}. Strict tools refuse the file, and others assume a value.",
                keyword.name, obligation->ifSet);
        }
    }
}

void checkNeeds(const Subject& subject, const Device& device, const Unit& unit) {
    for (const Setting& setting : unit.settings.all()) {
        const std::string_view needed = setting.keyword->needs;
        if (setting.number != 0 && !needed.empty() && !isSet(unit.settings, needed) &&
            !isSet(device.settings, needed)) {
            subject.report.add(Rule::KeywordNeeds, setting.span,
                               "{} needs {} = 1. Without it, tools may not offer the feature.", setting.keyword->name,
                               needed);
        }
    }
}

void checkRates(const Subject& subject, const Device& device, Span start) {
    const auto& settings = device.settings.all();
    bool any = false;
    for (const Setting& supported : settings) {
        if (supported.keyword->key != Key::RateSupported || supported.number == 0) {
            continue;
        }
        any = true;
        if (!device.settings.find(Key::MaxTsdr, supported.keyword->rate)) {
            subject.report.add(Rule::RateWithoutTsdr, supported.span,
                               "MaxTsdr_{} is missing, so a master may not wait long enough at this rate.",
                               supported.keyword->rateName);
        }
    }
    if (!any) {
        subject.report.add(Rule::NoRate, start,
                           "No rate is supported, so the device fits no bus. Add lines such as 1.5M_supp = 1.");
    }
}

void checkLimits(const Subject& subject, const Device& device) {
    const Settings& settings = device.settings;
    const int larger =
        std::max(settings.number(Key::MaxInputLen).value_or(0), settings.number(Key::MaxOutputLen).value_or(0));
    if (const auto total = settings.number(Key::MaxDataLen); total && *total < larger) {
        subject.report.add(Rule::LimitsContradict, settings.find(Key::MaxDataLen)->span,
                           "Max_Data_Len is below the {} bytes allowed in one direction, which so can never be used.",
                           larger);
    }
    if (!settings.find(Key::ModularStation) && device.isModular()) {
        subject.report.add(Rule::ModularUnstated, settings.find(Key::MaxModule)->span,
                           "Modular_Station = 1 is missing. It is taken as modular here, and other tools plug all its "
                           "modules at once.");
    }
}

void checkAreas(const Subject& subject, const DiagnosisTexts& texts, int bitsSent) {
    constexpr int kWidest = 16;
    const auto checkReach = [&](int bit, Span span) {
        if (bit >= bitsSent) {
            subject.report.add(Rule::DiagUnreachable, span,
                               "Bit {} lies beyond Max_Diag_Data_Len, so its text is never shown.", bit);
        }
    };
    for (const Messages* messages : {&texts.whenSet, &texts.whenClear}) {
        for (const auto& [bit, message] : *messages) {
            checkReach(bit, message.span);
        }
    }
    for (const auto& area : texts.areas) {
        const int width = area.lastBit - area.firstBit + 1;
        if (width < 1 || width > kWidest) {
            subject.report.add(Rule::DiagArea, area.span,
                               "An area runs upwards and has at most {} bits, so these texts are never shown.",
                               kWidest);
            continue;
        }
        checkReach(area.lastBit, area.span);
        for (auto value = area.values.lower_bound(1 << width); value != area.values.end(); ++value) {
            subject.report.add(Rule::DiagValue, value->second.span,
                               "{} does not fit into the area's {} bits, so its text is never shown.", value->first,
                               width);
        }
    }
}

} // namespace

void checkStation(const Subject& subject, const Device& device, Span start) {
    checkObligations(subject, device, start);
    checkNeeds(subject, device, device);
    for (const Module& module : device.modules) {
        checkNeeds(subject, device, module);
    }
    checkRates(subject, device, start);
    checkLimits(subject, device);
}

void checkDiagnosis(const Subject& subject, const Device& device) {
    constexpr int kBeforeData = 7; // the standard bytes, and the block's header
    const int bitsSent = (device.settings.number(Key::MaxDiagDataLen).value_or(244) - kBeforeData) * 8;
    checkAreas(subject, device.diagnosis, bitsSent);
    for (const auto& [type, texts] : device.typedDiagnosis) {
        checkAreas(subject, texts, bitsSent);
    }
}

} // namespace bw::gsd
