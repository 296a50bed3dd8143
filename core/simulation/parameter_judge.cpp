#include "core/simulation/parameter_judge.h"

#include "core/devices/alarms.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

bool isSafetyAddress(int address) {
    return address > 0 && address < 0xFFFF;
}

/// Whether `sent` has the same blocks as `own`. Where the GSD file's own bytes are no blocks, nothing can be told.
bool hasBlocksOf(ByteView own, ByteView sent, std::size_t first) {
    const auto expected = dp::blocksIn(own, first);
    const auto found = dp::blocksIn(sent, first);
    const auto shapeOf = [](const dp::PrmBlock& block) { return std::tuple(block.offset, block.type()); };
    return !expected || (found && std::ranges::equal(*expected, *found, {}, shapeOf, shapeOf));
}

} // namespace

sim::PrmVerdict ParameterJudge::judge(ByteView userData) const {
    const gsd::Settings& settings = gsd_->device.settings;
    sim::PrmVerdict verdict;
    verdict.isRefused =
        (settings.flag(Key::Dpv1Slave) && !takesStatus(userData)) ||
        (settings.flag(Key::PrmBlockStructure) && !hasBlocksOf(own_.userPrm, userData, dp::kDpv1StatusBytes));
    for (const SlaveLayout::Piece& piece : own_.pieces) {
        if (piece.part == gsd::Part::Plain) {
            verdict.isRefused = verdict.isRefused || !takesValues(piece, piece.in(userData, {}));
        } else if (piece.part == gsd::Part::Safety) {
            bw::append(verdict.diagnosis, safetyDiagnosis(piece, piece.in(userData, {})));
        }
    }
    return verdict;
}

sim::PrmVerdict ParameterJudge::judgeExtended(ByteView extData) const {
    return {extData.size() != own_.extPrm.size() || !hasBlocksOf(own_.extPrm, extData, 0) ||
            std::ranges::any_of(own_.pieces, [&](const SlaveLayout::Piece& piece) {
                return piece.part == gsd::Part::Extended && !takesValues(piece, piece.in({}, extData));
            })};
}

bool ParameterJudge::takesStatus(ByteView status) const {
    const gsd::Device& device = gsd_->device;
    // Some files set bits in their own bytes, or have a parameter for them, and lack the keyword.
    Bytes ofFile = gsd::buildDeviceBytes(device);
    ofFile.resize(dp::kDpv1StatusBytes);
    for (const gsd::Field& field : gsd::fieldsOf(device, device)) {
        for (int index = 0; field.part == gsd::Part::Plain && index < std::ssize(ofFile); ++index) {
            ofFile[index] |= field.maskAt(index);
        }
    }
    const auto fits = [&](std::size_t index, std::uint8_t bit, Key supported, bool isRequired) {
        return (status[index] & bit) != 0 ? anyUnitSets(device, own_, supported) || (ofFile[index] & bit) != 0
                                          : !isRequired;
    };
    const auto needs = [&](Key flag) { return anyUnitSets(device, own_, flag); };
    return fits(0, dp::kDpv1Enable, Key::Dpv1Slave, needs(Key::C1ReadWriteRequired)) &&
           fits(0, dp::kDpv1FailSafe, Key::FailSafe, needs(Key::FailSafeRequired)) &&
           fits(2, dp::kDpv1Structured, Key::PrmBlockStructure, needs(Key::PrmBlockStructure)) &&
           (!needs(Key::IsochronRequired) || (status[2] & dp::kDpv1Isochronous) != 0) &&
           std::ranges::all_of(kAlarmKinds, [&](const AlarmKind& alarm) {
               return fits(1, alarm.bit, alarm.supported, needs(alarm.required));
           });
}

bool ParameterJudge::takesValues(const SlaveLayout::Piece& piece, ByteView bytes) const {
    return std::ranges::all_of(gsd::fieldsOf(gsd_->device, *piece.unit), [&](const gsd::Field& field) {
        const std::int64_t value = field.valueIn(bytes);
        // Where a file lets fields overlap, even its own bytes show values that it does not allow.
        return field.part != piece.part || value == field.valueIn(piece.in(own_.userPrm, own_.extPrm)) ||
               (field.parameter->accepts(value) && !field.parameter->isSlotNumber());
    });
}

Bytes ParameterJudge::safetyDiagnosis(const SlaveLayout::Piece& piece, ByteView bytes) const {
    constexpr std::uint8_t kComing = 1;
    const SlaveLayout::Slot& slot = own_.modules.at(*piece.position);
    const auto sent = profisafe::decode(bytes);
    const auto isAllowed = [&](std::string_view name) {
        return std::ranges::all_of(gsd::fieldsOf(gsd_->device, *piece.unit), [&](const gsd::Field& field) {
            return field.part != gsd::Part::Safety || field.key != name ||
                   field.parameter->accepts(field.valueIn(bytes));
        });
    };
    if (!sent) {
        return {};
    }
    using enum profisafe::Diagnosis;
    for (const auto& [isRight, code] : {std::pair(sent->hasRightCrc, ParameterCrc),
                                        {isSafetyAddress(sent->destination), DestinationInvalid},
                                        {sent->destination == slot.safety->destination, DestinationDiffers},
                                        {isSafetyAddress(sent->source), SourceInvalid},
                                        {sent->watchdogMs > 0, WatchdogZero},
                                        {isAllowed("F_SIL"), SilTooHigh},
                                        {isAllowed("F_CRC_Length"), CrcLength},
                                        {isAllowed("F_Par_Version"), Version}}) {
        if (!isRight) {
            return {5, dp::StatusBlock::kStatusMessage, static_cast<std::uint8_t>(slot.identifier + 1), kComing,
                    static_cast<std::uint8_t>(code)};
        }
    }
    return {};
}

} // namespace bw::core
