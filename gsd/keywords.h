#pragma once

#include "protocol/base/baud_rate.h"

#include <span>
#include <string>

/// The keywords of GSD revisions 0 to 5, from the GSD specification 5.1. Their table is in keyword_table.cpp.
namespace bw::gsd {

struct Range {
    std::int64_t min = 0;
    std::int64_t max = 0;

    constexpr bool contains(std::int64_t value) const { return value >= min && value <= max; }
    bool operator==(const Range&) const = default;
};

/// Where a statement stands: outside any block, or in one of these.
enum class Scope : std::uint16_t {
    None = 0,
    Top = 1 << 0,
    Module = 1 << 1,
    Parameter = 1 << 2,
    Texts = 1 << 3,
    DiagArea = 1 << 4,
    DiagType = 1 << 5,
    TypedDiagArea = 1 << 6,
    Slots = 1 << 7,
    Interface = 1 << 8,
    Jokerblock = 1 << 9,
    DataArea = 1 << 10,
    Firmware = 1 << 11,
};

constexpr Scope operator|(Scope left, Scope right) {
    return static_cast<Scope>(static_cast<int>(left) | static_cast<int>(right));
}
constexpr bool includes(Scope scopes, Scope scope) {
    return (static_cast<int>(scopes) & static_cast<int>(scope)) != 0;
}

/// What follows a keyword.
enum class Shape : std::uint8_t {
    Nothing,
    Number,        ///< = 12
    Text,          ///< = "text"
    Bytes,         ///< = 0x01,0x02
    Family,        ///< = 3@Digital@24V
    BitRange,      ///< = 16-23
    ModuleHead,    ///< = "name" 0x10,0x20
    ParameterHead, ///< = 7 "name"
    DataType,      ///< 0 0-255
    SlotLine,      ///< = "name" 1 1-8
    Anything,
};

/// The keywords that the program acts on. All others are only checked.
enum class Key : std::uint8_t {
    Other,
    // clang-format off
    GsdRevision, VendorName, ModelName, Revision, IdentNumber, StationType, HardwareRelease, SoftwareRelease,
    OrderNumber, InfoText, BitmapDevice, SlaveFamily, RateSupported, MaxTsdr, Tqui, Tset, Trdy, MaxSlaves, Fms,
    Freeze, Sync, SetSlaveAdd, MinSlaveInterval, FailSafe, FailSafeRequired, MaxDiagDataLen,
    ModularStation, MaxModule, MaxInputLen, MaxOutputLen, MaxDataLen, ModulOffset, FixPresetModules,
    Dpv1Slave, C1ReadWriteRequired, WatchdogBase1Ms, CheckCfgMode, PrmBlockStructure, AlarmSequenceCount,
    DiagnosticAlarm, ProcessAlarm, PullPlugAlarm, StatusAlarm, UpdateAlarm, VendorAlarm,
    DiagnosticAlarmRequired, ProcessAlarmRequired, PullPlugAlarmRequired, StatusAlarmRequired, UpdateAlarmRequired,
    VendorAlarmRequired,
    UserPrmDataLen, UserPrmData, MaxUserPrmDataLen,
    PrmLength, PrmConst, PrmRef, SafetyLength, SafetyConst, SafetyRef, ExtendedLength, ExtendedConst, ExtendedRef,
    Module, Preset, Slot,
    Parameter, Bit, BitArea, Unsigned8, Unsigned16, Unsigned32, Signed8, Signed16, Signed32, TextRef, Changeable, Visible,
    Texts, Text,
    DiagType, DiagBit, DiagBitHelp, DiagNotBit, DiagNotBitHelp, DiagArea, DiagValue, DiagValueHelp,
    ChannelDiag, ChannelDiagHelp,
    Jokerblock, JokerType, JokerSlot, JokerLocation,

    // A wrong value in one of the following does not spoil the bytes that start the device.
    ProtocolIdent, TransmissionDelay, ReactionDelay, DiagUpdateDelay,
    DataArea, AreaName, AreaIdentifier, AreaDirection, AreaLength, AreaForMaster, AreaDataType,
    C1ReadWrite, C2ReadWrite, C1MaxDataLen, C2MaxDataLen, C1ResponseTimeout, C2ResponseTimeout, C2ReadWriteRequired,
    C2Channels, MaxInitiateLength, ExtraAlarmSap, AlarmTypeMode, Dpv1DataTypes, Publisher, IsochronRequired,
    PrmCmdRequired, PrmBlockStructureRequired, ExtPrmSap, MaxExtPrmLen, ExtPrmBlockStructure,
    SafetyDescriptionCrc, SafetyIoVersion, SafetyIoCrc,
    MasterFreeze, MasterSync, MasterFailSafe, Download, Upload, ActParaBrct, ActParam, MaxMpsLength, MaxLsduMs,
    MaxLsduMm, MinPollTimeout, Tsdi, LasLen, MaxMasterInputLen, MaxMasterOutputLen, MaxMasterDataLen, Dpv1Master,
    MasterReadWrite, MasterAlarms, MasterDiagnosticAlarm, MasterProcessAlarm, MasterPullPlugAlarm, MasterStatusAlarm,
    MasterUpdateAlarm, MasterVendorAlarm, MasterAlarmMode, MasterExtPrm,
    // clang-format on
};

/// What Buswright does with a keyword, beyond checking its form.
enum class Use : std::uint8_t {
    Undecided,
    Acted,    ///< It shapes bytes, times or texts, or a project is checked against it.
    Reported, ///< It asks for something that Buswright cannot do, and a project gets a finding that says so.
    Dormant,  ///< It belongs to an optional function that Buswright does not switch on.
    Informs,  ///< It bears on no byte, time or limit.
};

/// Which devices a keyword is for. A vendor keyword is in no specification.
enum class Audience : std::uint8_t { All, Slave, Master, Vendor };

struct Obligation {
    int fromRevision = 0;
    std::string_view ifSet{}; ///< the keyword that makes this one mandatory when it is not 0
};

struct Keyword {
    std::string name;
    Key key = Key::Other;
    Use use = Use::Undecided;
    Shape shape = Shape::Nothing;
    Range range{};                ///< The limits of a number, or of a text's length.
    std::optional<Range> index{}; ///< The limits of the number in brackets, if the keyword has one.
    Scope scopes = Scope::Top;    ///< where it may stand
    Scope opens = Scope::None;
    bool closes = false;     ///< ends the block that it stands in
    bool repeatable = false; ///< may stand several times in one block
    int since = 0;           ///< the first GSD_Revision that has it
    Audience audience = Audience::All;
    std::optional<Obligation> obligation{};
    std::string_view needs{};       ///< the keyword that must not be 0 when this one is not
    std::string_view rateName{};    ///< The rate in the name of a keyword that exists once per baud rate: "1.5M".
    std::optional<BaudRate> rate{}; ///< The rate that `rateName` names. Empty for 31.25 kbit/s, which no UART supports.
    std::string_view correctName{}; ///< The right spelling, if this one is only tolerated.
    std::string_view help{};
};

std::span<const Keyword> keywords();

/// Looks up a keyword. It ignores letter case, and takes a blank for an underscore.
const Keyword* findKeyword(std::string_view name);

} // namespace bw::gsd
