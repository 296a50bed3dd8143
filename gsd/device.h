#pragma once

#include "gsd/statement.h"
#include "protocol/base/bytes.h"

#include <map>

/// What a GSD file says about a device. Everything keeps the place where it was said.
namespace bw::gsd {

/// A keyword with one value.
struct Setting {
    const Keyword* keyword = nullptr;
    std::int64_t number = 0;
    std::string text{};
    Span span{};
};

class Settings {
public:
    /// Where a keyword stands twice, the later one counts.
    void add(Setting setting);

    const Setting* find(Key key, std::optional<BaudRate> rate = std::nullopt) const;
    const Setting* find(const Keyword* keyword) const;
    std::optional<int> number(Key key, std::optional<BaudRate> rate = std::nullopt) const;
    bool flag(Key key) const { return number(key).value_or(0) != 0; }
    std::string_view text(Key key) const;
    const std::vector<Setting>& all() const { return all_; }

private:
    std::vector<Setting> all_;
};

/// A range, or a list of values. Without either, everything is allowed.
struct Allowed {
    std::vector<Range> ranges;

    bool contains(std::int64_t value) const;
};

struct Labels {
    std::map<std::int64_t, std::string> texts;
    Span span{};
};

/// An ExtUserPrmData block.
struct Parameter {
    int number = 0;
    std::string name{};
    Span span{};
    Span typeSpan{}; ///< empty if it has no type line
    int bytes = 1;
    bool isSigned = false;
    int firstBit = 0;
    int bits = 8;
    std::int64_t defaultValue = 0;
    Allowed allowed{};
    std::optional<int> labels{};
    Span labelsSpan{};
    bool changeable = true;
    bool visible = true;

    /// What its bits can hold.
    Range capacity() const;
    bool accepts(std::int64_t value) const { return capacity().contains(value) && allowed.contains(value); }
    bool isSlotNumber() const { return name == "[SlotNumber]"; }
};

/// A Const or a Ref line.
struct Write {
    int offset = 0;
    std::optional<int> parameter{};
    Bytes constant{};
    Span span{};
};

/// The parameter bytes of the device or of one module.
struct ParameterBlock {
    std::optional<int> length{};
    Span lengthSpan{};
    std::vector<Write> writes{};

    bool empty() const { return writes.empty() && length.value_or(0) == 0; }
};

struct Message {
    std::string text;
    std::string help;
    Span span{};
};

using Messages = std::map<int, Message>;

/// The texts for a device block of the diagnosis, by bit.
struct DiagnosisTexts {
    struct Area {
        int firstBit = 0;
        int lastBit = 0;
        Messages values{};
        Span span{};
    };

    Messages whenSet;
    Messages whenClear;
    std::vector<Area> areas;
};

/// What the device and each of its modules have alike.
struct Unit {
    Settings settings{};
    ParameterBlock prm{};
    ParameterBlock safetyPrm{};   ///< PROFIsafe
    ParameterBlock extendedPrm{}; ///< for the second parameter telegram
    Messages channelErrors{};
};

struct Module : Unit {
    std::string name{};
    Span span{};
    Bytes cfg{};
    std::optional<int> reference{};
    Span referenceSpan{};
};

struct Slot {
    int number = 0; ///< from 1
    std::string name{};
    int defaultModule = 0;
    Allowed modules{};
    Span span{};
};

/// Positions in a device's lists, as a project may look up thousands of modules among thousands. Of two, the first
/// counts.
struct DeviceIndex {
    std::map<int, std::size_t> moduleReferences{};
    std::map<std::string, std::size_t, std::less<>> moduleNames{};
    std::map<std::string, std::size_t, std::less<>> foldedModuleNames{};
    std::map<int, std::size_t> slotNumbers{};

    static DeviceIndex of(std::span<const Module> modules, std::span<const Slot> slotRules);
};

struct Device : Unit {
    Write userPrmData{}; ///< the old form, which counts only if `prm` has no writes
    std::vector<Module> modules{};
    std::vector<Slot> slotRules{};
    std::map<int, Parameter> parameters{};
    std::map<int, Labels> labels{};
    DiagnosisTexts diagnosis{};
    std::map<int, DiagnosisTexts> typedDiagnosis{}; ///< by DP-V1 alarm or status type
    DeviceIndex index{};

    std::string_view vendor() const { return settings.text(Key::VendorName); }
    std::string_view model() const { return settings.text(Key::ModelName); }
    std::uint16_t ident() const { return static_cast<std::uint16_t>(settings.number(Key::IdentNumber).value_or(0)); }
    int revision() const { return settings.number(Key::GsdRevision).value_or(0); }
    bool isMaster() const { return settings.number(Key::StationType) == 1; }
    bool supports(BaudRate rate) const { return settings.number(Key::RateSupported, rate).value_or(0) != 0; }

    /// Whether the user chooses the modules. Some files forget to say so, but give it away by their Max_Module.
    bool isModular() const;
    /// Max_Module or one of the Max_..._Len, or the limit of DP where the file is silent or claims more.
    int limit(Key key) const;
    /// The number that is shown for the module at `position`, counted from 0.
    int slotNumber(std::size_t position) const;

    /// The modules that a new station has: all of a compact one, else the presets and the slots' defaults.
    std::vector<const Module*> initialModules() const;
    const Module* moduleByReference(int reference) const;
    /// An exact match, or else one that differs only in blanks and letter case.
    const Module* moduleByName(std::string_view name) const;
    const Slot* slotRule(std::size_t position) const;

    const Parameter* parameter(int number) const;
    /// Empty if the parameter has none.
    const std::map<std::int64_t, std::string>& labelsOf(const Parameter& parameter) const;
};

/// Whether two names differ in nothing but blanks and the case of ASCII letters.
bool sameName(std::string_view left, std::string_view right);

} // namespace bw::gsd
