#include "gsd/checks/checks.h"
#include "gsd/parameter_bytes.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>
#include <utility>

namespace bw::gsd {
namespace {

void checkLabels(const Subject& subject, const Device& device, const Parameter& parameter) {
    const auto labels = device.labels.find(*parameter.labels);
    if (labels == device.labels.end()) {
        subject.report.add(Rule::LabelsUndefined, parameter.labelsSpan,
                           "There is no PrmText {}, so nobody can tell what the values of \"{}\" mean.",
                           *parameter.labels, parameter.name);
    } else if (labels->second.span.offset > parameter.span.offset) {
        subject.report.add(Rule::DefinedLate, parameter.labelsSpan,
                           "PrmText {} is defined only in line {}. Tools that read in one pass miss it.",
                           *parameter.labels, subject.lineOf(labels->second.span));
    } else if (!labels->second.texts.contains(parameter.defaultValue)) {
        subject.report.add(Rule::DefaultUnlabelled, parameter.typeSpan,
                           "The default {} has no label, so it is shown as a number.", parameter.defaultValue);
    }
}

void checkDefinition(const Subject& subject, const Device& device, const Parameter& parameter) {
    if (parameter.typeSpan.length == 0) {
        subject.report.add(Rule::TypeMissing, parameter.span,
                           "\"{}\" has no data type, so its bits and its default are unknown.", parameter.name);
        return;
    }
    const Range capacity = parameter.capacity();
    const auto& ranges = parameter.allowed.ranges;
    const bool reversed =
        // A reversed range has its own finding.
        std::ranges::any_of(ranges, [](Range range) { return range.min > range.max; });
    if (!capacity.contains(parameter.defaultValue)) {
        subject.report.add(Rule::DefaultWidth, parameter.typeSpan,
                           "The default {} is outside the {} to {} that its bits hold, so another value is sent.",
                           parameter.defaultValue, capacity.min, capacity.max);
    } else if (!reversed && !parameter.allowed.contains(parameter.defaultValue)) {
        subject.report.add(Rule::DefaultRange, parameter.typeSpan,
                           "The default {} is not among the allowed values, so the device may refuse a new station.",
                           parameter.defaultValue);
    }
    if (std::ranges::any_of(
            ranges, [&](Range range) { return !capacity.contains(range.min) || !capacity.contains(range.max); })) {
        subject.report.add(Rule::RangeWidth, parameter.typeSpan,
                           "Its bits hold only {} to {}, so some of the allowed values cannot be sent.", capacity.min,
                           capacity.max);
    }
    if (parameter.labels) {
        checkLabels(subject, device, parameter);
    }
}

/// Follows the writes of one block. `limitName` is the keyword that `limit` comes from.
void checkBlock(const Subject& subject, const Device& device, const ParameterBlock& block, int limit,
                std::string_view limitName) {
    std::array<std::uint8_t, 256> taken{}; // the bits that fields have
    const auto takenAt = [&](int index) -> std::uint8_t& {
        return taken[std::min<std::size_t>(index, taken.size() - 1)];
    };
    bool tooLong = false;
    for (const Write& write : block.writes) {
        const Parameter* parameter = write.parameter ? device.parameter(*write.parameter) : nullptr;
        if (write.parameter && !parameter) {
            subject.report.add(Rule::ParameterUndefined, write.span,
                               "There is no ExtUserPrmData {}, so its bits get no value.", *write.parameter);
            continue;
        }
        const int end = write.offset + (parameter ? parameter->bytes : static_cast<int>(write.constant.size()));
        const std::uint8_t mask = parameter ? Field{parameter, 0}.maskAt(0) : 0xFF;
        bool shared = false;
        for (int index = write.offset; index < end; ++index) {
            shared = shared || (takenAt(index) & mask) != 0;
            takenAt(index) = parameter ? takenAt(index) | mask : 0;
        }
        if (shared && parameter) {
            subject.report.add(Rule::FieldsOverlap, write.span,
                               "\"{}\" shares bits with an earlier parameter, whose value is lost there.",
                               parameter->name);
        } else if (shared) {
            subject.report.add(
                Rule::FieldOverwritten, write.span,
                "These bytes cover an earlier parameter, which so has no effect. Put the Const line first.");
        }
        if (parameter && parameter->span.offset > write.span.offset) {
            subject.report.add(Rule::DefinedLate, write.span,
                               "ExtUserPrmData {} is defined only in line {}. Tools that read in one pass miss it.",
                               *write.parameter, subject.lineOf(parameter->span));
        }
        if (end > limit && !std::exchange(tooLong, true)) {
            subject.report.add(Rule::PrmTooLong, write.span,
                               "This needs {} parameter bytes, and {} is {}, so they are cut off or refused.", end,
                               limitName, limit);
        }
    }
}

void checkModuleBlock(const Subject& subject, const Device& device, const ParameterBlock& block,
                      std::string_view lengthName) {
    if (block.writes.empty()) {
        return;
    }
    if (!block.length) {
        subject.report.add(Rule::PrmLengthMissing, block.writes.front().span,
                           "{} is missing, so tools disagree on where the next module's parameters start.", lengthName);
    }
    checkBlock(subject, device, block, block.length.value_or(dp::kMaxData), lengthName);
}

void checkOldForm(const Subject& subject, const Device& device, const Bytes& effective) {
    const Write& old = device.userPrmData;
    const auto length = device.settings.number(Key::UserPrmDataLen);
    const bool counts = device.prm.writes.empty();
    if (old.span.length == 0) {
        return;
    }
    if (!length) {
        subject.report.addFor(false, Rule::PrmLengthWrong, old.span,
                              "User_Prm_Data_Len is missing. The bytes are sent here, and other tools may send none.");
    } else if (*length != std::ssize(old.constant)) {
        subject.report.addFor(counts, Rule::PrmLengthWrong, old.span,
                              "There are {} bytes, and User_Prm_Data_Len is {}. {}", old.constant.size(), *length,
                              counts ? "One of them is wrong, and the device may refuse its parameters."
                                     : "Only tools for revision 0 use either.");
    }
    if (!counts && old.constant != effective) {
        subject.report.add(Rule::PrmFormsDiffer, old.span,
                           "The Ext_User_Prm_Data lines count, and give other bytes. A tool for revision 0 sets the "
                           "device up differently.");
    } else if (counts && device.settings.find(Key::MaxUserPrmDataLen)) {
        subject.report.add(Rule::PrmFormsDiffer, old.span,
                           "Beside Max_User_Prm_Data_Len, strict tools ignore these bytes. Give them as "
                           "Ext_User_Prm_Data_Const(0) too.");
    } else if (counts &&
               std::ranges::any_of(device.modules, [](const Module& module) { return !module.prm.writes.empty(); })) {
        subject.report.add(Rule::PrmFormsDiffer, old.span,
                           "As the modules use the new form, strict tools ignore these bytes. Give them as "
                           "Ext_User_Prm_Data_Const(0) too.");
    }
}

} // namespace

void checkParameters(const Subject& subject, const Device& device) {
    for (const auto& [number, parameter] : device.parameters) {
        checkDefinition(subject, device, parameter);
    }
    const auto most = device.settings.number(Key::MaxUserPrmDataLen);
    checkBlock(subject, device, device.prm, std::min(most.value_or(dp::kMaxData), dp::SetPrm::kMaxUserData),
               most ? "Max_User_Prm_Data_Len" : "the limit of DP");
    checkBlock(subject, device, device.extendedPrm, dp::kMaxData, "the limit of DP");
    for (const Module& module : device.modules) {
        checkModuleBlock(subject, device, module.prm, "Ext_Module_Prm_Data_Len");
        checkModuleBlock(subject, device, module.safetyPrm, "F_Ext_Module_Prm_Data_Len");
        checkModuleBlock(subject, device, module.extendedPrm, "X_Ext_Module_Prm_Data_Len");
    }

    const Bytes effective = buildDeviceBytes(device);
    checkOldForm(subject, device, effective);
    if (device.settings.flag(Key::Dpv1Slave) && effective.size() < dp::kDpv1StatusBytes) {
        subject.report.add(Rule::Dpv1BytesMissing, device.settings.find(Key::Dpv1Slave)->span,
                           "A DP-V1 slave's parameters start with three status bytes, and there are {}. Zeros are "
                           "added here; other tools may not.",
                           effective.size());
    }
}

} // namespace bw::gsd
