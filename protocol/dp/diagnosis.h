#pragma once

#include "protocol/base/bytes.h"
#include "protocol/base/units.h"

#include <array>
#include <bitset>
#include <variant>

namespace bw::dp {

/// The bits of the three status bytes, counted from the lowest of the first.
enum class Flag : std::uint8_t {
    StationNonExistent = 0,
    StationNotReady,
    CfgFault,
    ExtDiag,
    NotSupported,
    InvalidSlaveResponse,
    PrmFault,
    MasterLock,
    PrmReq,
    StatDiag,
    AlwaysOne,
    WdOn,
    FreezeMode,
    SyncMode,
    Deactivated = 15,
    ExtDiagOverflow = 23,
};

/// The data unit of Slave_Diag.
struct Diagnosis {
    static constexpr std::size_t kHeader = 6;

    std::bitset<24> flags{};
    std::optional<Address> owner{}; ///< the master that has set the slave's parameters
    std::uint16_t ident = 0;
    Bytes extended{};

    bool has(Flag flag) const { return flags.test(static_cast<std::size_t>(flag)); }
    void set(Flag flag, bool on = true) { flags.set(static_cast<std::size_t>(flag), on); }

    /// Returns the names of the flags that are set, as DIN 19245-3 spells them.
    std::vector<std::string_view> flagNames() const;

    bool operator==(const Diagnosis&) const = default;
};

Bytes encode(const Diagnosis& diagnosis);
std::optional<Diagnosis> decodeDiagnosis(ByteView data);

/// A device-related diagnosis block. The vendor defines its meaning, unless the slave is DP-V1: see StatusBlock.
struct DeviceBlock {
    Bytes data; ///< without the header
};

/// Which identifiers of the configuration, counted from 0, have a fault.
struct IdentifierBlock {
    std::vector<int> identifiers;
};

struct ChannelBlock {
    enum class Direction : std::uint8_t { Unknown, Input, Output, Both };

    int identifier = 0;
    int channel = 0;
    Direction direction = Direction::Unknown;
    int type = 0;
    int error = 0;
};

/// A revision number block, which came after DIN 19245-3.
struct RevisionBlock {
    int revision = 0;
};

/// The rest of a diagnosis, starting at a block header with an impossible length.
struct BrokenBlock {
    Bytes data;
};

using Block = std::variant<DeviceBlock, IdentifierBlock, ChannelBlock, RevisionBlock, BrokenBlock>;

/// Splits the extended diagnosis into blocks. Call it whatever Ext_Diag says: real slaves send blocks while it is
/// clear.
std::vector<Block> decodeBlocks(ByteView extended);
/// The bytes of each of those blocks.
std::vector<ByteView> splitBlocks(ByteView extended);

/// A device block as DP-V1 lays it out: an alarm or a status.
struct StatusBlock {
    static constexpr std::uint8_t kStatusMessage = 0x81;
    static constexpr std::uint8_t kModuleStatus = 0x82;

    enum class Specifier : std::uint8_t { Plain, Coming, Gone, GoneButStillFaulty };
    enum class ModuleState : std::uint8_t { Good, Faulty, Wrong, Missing };

    std::uint8_t type = 0;
    int slot = 0;
    Specifier specifier = Specifier::Plain;
    Bytes data{};

    static std::optional<StatusBlock> from(const DeviceBlock& block);

    bool isAlarm() const { return (type & 0x80) == 0; }
    /// For a module status: the state of each slot, from the first.
    std::vector<ModuleState> moduleStates() const;
};

} // namespace bw::dp
