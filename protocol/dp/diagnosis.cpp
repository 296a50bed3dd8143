#include "protocol/dp/diagnosis.h"

#include <algorithm>

namespace bw::dp {
namespace {

constexpr std::uint8_t kNoOwner = 0xFF;

constexpr std::array<std::pair<Flag, std::string_view>, 15> kFlagNames{{
    {Flag::StationNonExistent, "Station_Non_Existent"},
    {Flag::StationNotReady, "Station_Not_Ready"},
    {Flag::CfgFault, "Cfg_Fault"},
    {Flag::ExtDiag, "Ext_Diag"},
    {Flag::NotSupported, "Not_Supported"},
    {Flag::InvalidSlaveResponse, "Invalid_Slave_Response"},
    {Flag::PrmFault, "Prm_Fault"},
    {Flag::MasterLock, "Master_Lock"},
    {Flag::PrmReq, "Prm_Req"},
    {Flag::StatDiag, "Stat_Diag"},
    {Flag::WdOn, "WD_On"},
    {Flag::FreezeMode, "Freeze_Mode"},
    {Flag::SyncMode, "Sync_Mode"},
    {Flag::Deactivated, "Deactivated"},
    {Flag::ExtDiagOverflow, "Ext_Diag_Overflow"},
}};

enum class BlockKind : std::uint8_t { Device, Identifier, Channel, Revision };

std::size_t lengthOf(BlockKind kind, std::uint8_t header) {
    if (kind == BlockKind::Channel) {
        return 3;
    }
    return kind == BlockKind::Revision ? 1 : header & 0x3F;
}

IdentifierBlock decodeIdentifiers(ByteView bits) {
    IdentifierBlock block;
    for (std::size_t bit = 0; bit < bits.size() * 8; ++bit) {
        if ((bits[bit / 8] >> bit % 8 & 1) != 0) {
            block.identifiers.push_back(static_cast<int>(bit));
        }
    }
    return block;
}

Block decodeBlock(BlockKind kind, ByteView bytes) {
    switch (kind) {
    case BlockKind::Device: return DeviceBlock{toBytes(bytes.subspan(1))};
    case BlockKind::Identifier: return decodeIdentifiers(bytes.subspan(1));
    case BlockKind::Channel:
        return ChannelBlock{.identifier = bytes[0] & 0x3F,
                            .channel = bytes[1] & 0x3F,
                            .direction = static_cast<ChannelBlock::Direction>(bytes[1] >> 6),
                            .type = bytes[2] >> 5,
                            .error = bytes[2] & 0x1F};
    case BlockKind::Revision: break;
    }
    return RevisionBlock{bytes[0] & 0x3F};
}

} // namespace

std::vector<std::string_view> Diagnosis::flagNames() const {
    std::vector<std::string_view> names;
    for (const auto& [flag, name] : kFlagNames) {
        if (has(flag)) {
            names.push_back(name);
        }
    }
    return names;
}

Bytes encode(const Diagnosis& diagnosis) {
    const auto bits = diagnosis.flags.to_ulong();
    Bytes data{static_cast<std::uint8_t>(bits), static_cast<std::uint8_t>(bits >> 8),
               static_cast<std::uint8_t>(bits >> 16), diagnosis.owner ? diagnosis.owner->value() : kNoOwner};
    appendWord(data, diagnosis.ident);
    append(data, diagnosis.extended);
    return data;
}

std::optional<Diagnosis> decodeDiagnosis(ByteView data) {
    if (data.size() < Diagnosis::kHeader) {
        return std::nullopt;
    }
    return Diagnosis{.flags = static_cast<unsigned>(data[0] | data[1] << 8 | data[2] << 16),
                     .owner = data[3] == kNoOwner ? std::nullopt : std::optional(Address(data[3])),
                     .ident = wordAt(data, 4),
                     .extended = toBytes(data.subspan(Diagnosis::kHeader))};
}

std::vector<ByteView> splitBlocks(ByteView extended) {
    std::vector<ByteView> blocks;
    // Slaves with a fixed diagnosis length pad it with zeros.
    while (std::ranges::any_of(extended, [](std::uint8_t byte) { return byte != 0; })) {
        const std::size_t length = lengthOf(static_cast<BlockKind>(extended[0] >> 6), extended[0]);
        blocks.push_back(length == 0 || length > extended.size() ? extended : extended.first(length));
        extended = extended.subspan(blocks.back().size());
    }
    return blocks;
}

std::vector<Block> decodeBlocks(ByteView extended) {
    std::vector<Block> blocks;
    for (const ByteView block : splitBlocks(extended)) {
        const auto kind = static_cast<BlockKind>(block[0] >> 6);
        blocks.push_back(lengthOf(kind, block[0]) == block.size() ? decodeBlock(kind, block)
                                                                  : BrokenBlock{toBytes(block)});
    }
    return blocks;
}

std::optional<StatusBlock> StatusBlock::from(const DeviceBlock& block) {
    constexpr std::size_t kHeader = 3;
    if (block.data.size() < kHeader || (block.data[0] & 0x7F) == 0) {
        return std::nullopt;
    }
    return StatusBlock{block.data[0], block.data[1], static_cast<Specifier>(block.data[2] & 0x03),
                       toBytes(ByteView(block.data).subspan(kHeader))};
}

std::vector<StatusBlock::ModuleState> StatusBlock::moduleStates() const {
    std::vector<ModuleState> states;
    for (const auto byte : data) {
        for (int shift = 0; shift < 8; shift += 2) {
            states.push_back(static_cast<ModuleState>(byte >> shift & 0x03));
        }
    }
    return states;
}

} // namespace bw::dp
