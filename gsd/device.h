#pragma once

#include "gsd/statement.h"
#include "protocol/base/bytes.h"
#include "protocol/dp/identifiers.h"

#include <array>
#include <map>

/// What a GSD file says about a device. Each item keeps its position in the file.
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
    Span typeSpan{}; ///< Empty if the block has no data type line.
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

    /// Returns the range of values that the parameter's bits can hold.
    Range capacity() const;
    bool accepts(std::int64_t value) const { return capacity().contains(value) && allowed.contains(value); }
    bool isSlotNumber() const { return name == "[SlotNumber]"; }
};

/// A line that writes parameter bytes, such as Ext_User_Prm_Data_Const or Ext_User_Prm_Data_Ref.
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

/// The three sets of parameter bytes that a device or a module can have.
enum class Part : std::uint8_t {
    Plain,
    Safety,   ///< PROFIsafe
    Extended, ///< for the second parameter telegram
};
inline constexpr std::array kParts{Part::Plain, Part::Safety, Part::Extended};

/// The data that both a device and a module can have.
struct Unit {
    Settings settings{};
    ParameterBlock prm{};
    ParameterBlock safetyPrm{};
    ParameterBlock extendedPrm{};
    Messages channelErrors{};

    const ParameterBlock& block(Part part) const;
};

/// A stretch of a module's inputs or outputs, as the file describes it.
struct DataArea {
    std::string name{};
    int identifier = 1; ///< within the module, from 1
    bool isOutput = false;
    int length = 0;
    bool isForMaster = true; ///< false for outputs that only another slave may supply
    std::vector<dp::DataType> types{};
};

/// A last parameter block that runs to the end of its telegram. The configuration tool writes its header.
struct Jokerblock {
    enum class Location : std::uint8_t { FirstTelegram, Either, SecondTelegram };

    std::uint8_t type = 0;
    std::uint8_t slot = 0;
    Location location = Location::FirstTelegram;
};

struct Module : Unit {
    std::string name{};
    Span span{};
    Bytes cfg{};
    std::optional<int> reference{};
    Span referenceSpan{};
    std::vector<DataArea> areas{};
};

struct Slot {
    int number = 0; ///< from 1
    std::string name{};
    int defaultModule = 0;
    Allowed modules{};
    Span span{};
};

/// Lookup tables into a device's lists, because a project may look up thousands of modules among thousands. If two
/// entries have the same key, the first counts.
struct DeviceIndex {
    std::map<int, std::size_t> moduleReferences{};
    std::map<std::string, std::size_t, std::less<>> moduleNames{};
    std::map<std::string, std::size_t, std::less<>> foldedModuleNames{};
    std::map<int, std::size_t> slotNumbers{};

    static DeviceIndex of(std::span<const Module> modules, std::span<const Slot> slotRules);
};

struct Device : Unit {
    Write userPrmData{}; ///< The old User_Prm_Data form. It counts only if `prm` has no writes.
    std::vector<Module> modules{};
    std::vector<Slot> slotRules{};
    std::vector<Jokerblock> jokerblocks{};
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

    /// Whether the user chooses the modules. Some files omit Modular_Station, so Max_Module is considered too.
    bool isModular() const;
    /// Whether bit 2 of the first parameter byte makes the watchdog count in milliseconds.
    bool hasWatchdogBaseBit() const;
    /// Returns the value of Max_Module or of a Max_..._Len keyword. If the file gives none or exceeds DP's own limit,
    /// it returns DP's limit.
    int limit(Key key) const;
    /// The number that is shown for the module at `position`, counted from 0.
    int slotNumber(std::size_t position) const;

    /// Returns the modules of a new station: all modules if it is compact, or else the presets and the slots' defaults.
    std::vector<const Module*> initialModules() const;
    const Module* moduleByReference(int reference) const;
    /// Finds the module with exactly this name, or else one whose name differs only in blanks and letter case.
    const Module* moduleByName(std::string_view name) const;
    const Slot* slotRule(std::size_t position) const;

    const Parameter* parameter(int number) const;
    /// Returns the texts for the parameter's values. The map is empty if it has none.
    const std::map<std::int64_t, std::string>& labelsOf(const Parameter& parameter) const;
};

/// Whether two names differ in nothing but blanks and the case of ASCII letters.
bool sameName(std::string_view left, std::string_view right);

} // namespace bw::gsd
