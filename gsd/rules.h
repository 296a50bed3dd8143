#pragma once

#include "gsd/statement.h"

/// What the validator can find. docs/gsd-rules.md lists the same rules.
namespace bw::gsd {

/// An error means that the device cannot be configured correctly. A warning is a lesser fault, or one that
/// configuration tools treat differently. A note is harmless.
enum class Severity : std::uint8_t { Error, Warning, Note };

enum class Rule : std::uint8_t {
    // clang-format off
    NotGsd, MarkerMissing, SecondSection, EndsEarly, ControlCharacter, LineLong, LineOverlong,
    JunkLine, Syntax, CommaStray, ContinuationGap, TextUnclosed, TextLong, TextEmpty, TextBackslash,
    ValueRange, IndexRange, FamilyDepth,
    KeywordUnknown, KeywordVendor, KeywordMisspelt, KeywordMisplaced, KeywordTooNew, KeywordForeign, KeywordMissing,
    KeywordNeeds, KeywordConflict, KeywordRepeated, BlockUnclosed, BlockUnopened,
    NoRate, RateWithoutTsdr, LimitsContradict, ModularUnstated,
    ParameterDoubled, ParameterUndefined, LabelsDoubled, LabelsUndefined, DefinedLate, TypeMissing, BitForm,
    DefaultMissing, DefaultRange, DefaultWidth, DefaultUnlabelled, RangeReversed, RangeWidth,
    FieldsOverlap, FieldOverwritten, PrmTooLong, PrmLengthMissing, PrmLengthWrong, PrmFormsDiffer, Dpv1BytesMissing,
    NoModule, IdentifiersBroken, ModuleTooLarge, ModuleNameDoubled, ReferenceDoubled, ReferenceMissing, ReferenceStray,
    PresetOrder, SlotNumbering, SlotDefault, SlotDefaultExcluded, SlotList,
    SafetyDescriptionCrc, SafetyIoCrc, SafetyDefaultCrc,
    DiagArea, DiagValue, DiagUnreachable,
    // clang-format on
};

struct RuleInfo {
    Rule rule;
    std::string_view name; ///< Must not change, because users' scripts rely on it.
    /// An error is only a warning at a keyword that has no bearing on what is sent to the device.
    Severity severity;
    std::string_view meaning;
};

/// Returns all rules, in the order of the Rule enum.
std::span<const RuleInfo> rules();

inline const RuleInfo& infoOf(Rule rule) {
    return rules()[static_cast<std::size_t>(rule)];
}

} // namespace bw::gsd
