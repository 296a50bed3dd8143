#include "gsd/rules.h"

#include <algorithm>

namespace bw::gsd {
namespace {

using enum Rule;
using enum Severity;

// clang-format off
constexpr auto kRules = std::to_array<RuleInfo>({
    {NotGsd, "not-gsd", Error, "The file is of another kind, or cannot be read"},
    {MarkerMissing, "marker-missing", Error, "There is no #Profibus_DP line"},
    {SecondSection, "second-section", Warning, "A second # line ends the description"},
    {EndsEarly, "ends-early", Error, "Statements follow a Ctrl-Z, which ends the file"},
    {ControlCharacter, "control-character", Warning, "A control character stands in the text"},
    {LineLong, "line-long", Note, "A line has more than 80 characters"},
    {LineOverlong, "line-overlong", Warning, "A line has more than 255 characters"},
    {JunkLine, "junk-line", Warning, "A line is neither a statement nor a comment"},
    {Syntax, "syntax", Error, "A statement does not have the form of its keyword"},
    {CommaStray, "comma-stray", Warning, "A comma has no value after it"},
    {ContinuationGap, "continuation-gap", Warning, "An empty or comment line follows a backslash"},
    {TextUnclosed, "text-unclosed", Error, "A text lacks its closing quote"},
    {TextLong, "text-long", Note, "A text is longer than its keyword allows"},
    {TextEmpty, "text-empty", Note, "A text is empty"},
    {TextBackslash, "text-backslash", Note, "A text holds a backslash"},
    {ValueRange, "value-range", Error, "A value is outside its keyword's range"},
    {IndexRange, "index-range", Error, "The number in brackets is outside its range"},
    {FamilyDepth, "family-depth", Warning, "There are more than three sub-families"},
    {KeywordUnknown, "keyword-unknown", Note, "The keyword is in no specification that we know"},
    {KeywordVendor, "keyword-vendor", Note, "The keyword is a vendor's own"},
    {KeywordMisspelt, "keyword-misspelt", Warning, "The keyword is nearly a known one"},
    {KeywordMisplaced, "keyword-misplaced", Error, "The keyword stands in the wrong block"},
    {KeywordTooNew, "keyword-too-new", Note, "The keyword is of a later revision than the file states"},
    {KeywordForeign, "keyword-foreign", Warning, "A master has a slave's keyword, or a slave a master's"},
    {KeywordMissing, "keyword-missing", Error, "A keyword is missing that this revision and kind of station must have"},
    {KeywordNeeds, "keyword-needs", Warning, "A feature is claimed without the one that it builds on"},
    {KeywordConflict, "keyword-conflict", Error, "A keyword stands twice, with different values"},
    {KeywordRepeated, "keyword-repeated", Note, "A keyword stands twice, with the same value"},
    {BlockUnclosed, "block-unclosed", Error, "A block lacks its terminator"},
    {BlockUnopened, "block-unopened", Error, "A terminator has no block"},
    {NoRate, "no-rate", Error, "No rate is supported"},
    {RateWithoutTsdr, "rate-without-tsdr", Warning, "A supported rate has no MaxTsdr"},
    {LimitsContradict, "limits-contradict", Warning, "Max_Data_Len is below Max_Input_Len or Max_Output_Len"},
    {ModularUnstated, "modular-unstated", Warning, "The station is modular by its Max_Module, and does not say so"},
    {ParameterDoubled, "parameter-doubled", Error, "Two ExtUserPrmData have the same number"},
    {ParameterUndefined, "parameter-undefined", Error, "A Ref names an ExtUserPrmData that does not exist"},
    {LabelsDoubled, "labels-doubled", Warning, "Two PrmText have the same number"},
    {LabelsUndefined, "labels-undefined", Error, "A Prm_Text_Ref names a PrmText that does not exist"},
    {DefinedLate, "defined-late", Warning, "Something is used before its definition"},
    {TypeMissing, "type-missing", Error, "A parameter has no data type"},
    {BitForm, "bit-form", Note, "Bit has a range of bits, or BitArea a single one"},
    {DefaultMissing, "default-missing", Warning, "A parameter has a range and no default"},
    {DefaultRange, "default-range", Error, "A default is not among the allowed values"},
    {DefaultWidth, "default-width", Error, "A default does not fit into the parameter's bits"},
    {DefaultUnlabelled, "default-unlabelled", Note, "A default has no label"},
    {RangeReversed, "range-reversed", Error, "A range ends before it starts"},
    {RangeWidth, "range-width", Warning, "An allowed value does not fit into the parameter's bits"},
    {FieldsOverlap, "fields-overlap", Warning, "Two parameters share bits"},
    {FieldOverwritten, "field-overwritten", Warning, "A later Const covers a parameter"},
    {PrmTooLong, "prm-too-long", Error, "Parameter bytes exceed the length that is stated for them"},
    {PrmLengthMissing, "prm-length-missing", Error, "A module has parameters and states no length"},
    {PrmLengthWrong, "prm-length-wrong", Error, "User_Prm_Data and User_Prm_Data_Len disagree"},
    {PrmFormsDiffer, "prm-forms-differ", Warning, "The old and the new form of the parameters give different bytes"},
    {Dpv1BytesMissing, "dpv1-bytes-missing", Warning, "A DP-V1 slave has fewer than three parameter bytes"},
    {NoModule, "no-module", Error, "A slave has no module, or no slot for one"},
    {IdentifiersBroken, "identifiers-broken", Error, "A module's identifiers are missing or break off"},
    {ModuleTooLarge, "module-too-large", Error, "A module alone exceeds one of the station's limits"},
    {ModuleNameDoubled, "module-name-doubled", Warning, "Two modules have the same name"},
    {ReferenceDoubled, "reference-doubled", Error, "Two modules have the same reference, or one module has two"},
    {ReferenceMissing, "reference-missing", Warning, "A module has no reference, from revision 3 on"},
    {ReferenceStray, "reference-stray", Warning, "A lone number stands outside a module"},
    {PresetOrder, "preset-order", Warning, "A preset module comes after an ordinary one"},
    {SlotNumbering, "slot-numbering", Warning, "Slots have gaps, or are more than Max_Module"},
    {SlotDefault, "slot-default", Error, "A slot's default is no module"},
    {SlotDefaultExcluded, "slot-default-excluded", Warning, "A slot's default is not among its modules"},
    {SlotList, "slot-list", Warning, "A list mixes ranges and commas, or names a module that does not exist"},
    {SafetyDescriptionCrc, "f-description-crc", Error, "F_ParamDescCRC does not fit the module's F-parameters"},
    {SafetyIoCrc, "f-io-crc", Error, "F_IO_StructureDescCRC does not fit the module's identifier"},
    {SafetyDefaultCrc, "f-default-crc", Warning, "The default of F_Par_CRC does not fit the other defaults"},
    {DiagArea, "diag-area", Warning, "A diagnosis area is reversed or wider than 16 bits"},
    {DiagValue, "diag-value", Warning, "A value does not fit into its diagnosis area"},
    {DiagUnreachable, "diag-unreachable", Note, "A diagnosis bit lies beyond Max_Diag_Data_Len"},
});
// clang-format on

static_assert(std::ranges::is_sorted(kRules, {}, &RuleInfo::rule) &&
              kRules.size() == static_cast<std::size_t>(DiagUnreachable) + 1);

} // namespace

std::span<const RuleInfo> rules() {
    return kRules;
}

} // namespace bw::gsd
