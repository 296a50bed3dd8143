#include "protocol/fma7/characteristics.h"

#include "protocol/fma7/crl_manager.h"
#include "protocol/fms/object.h"
#include "protocol/fms/services.h"

namespace bw::fma7 {
namespace {

using C = Characteristics;

struct Part {
    std::uint32_t C::* member; ///< null for octets that are reserved
    int length;
    bool isBitString = false;
};

// clang-format off
constexpr auto kParts = std::to_array<Part>({
    {&C::functions, 3, true}, {&C::fmsClient, 3, true}, {&C::fmsServer, 3, true},
    {&C::fma7Requester, 1, true}, {&C::fma7Responder, 1, true}, {nullptr, 4},
    {&C::highestSap, 1}, {&C::saps, 1}, {&C::highestCref, 2}, {&C::crlEntries, 2}, {&C::bufferOctets, 4},
    {&C::parallelServices, 2}, {&C::pduLength, 1}, {&C::highestIndex, 2}, {&C::objects, 2}, {&C::vfds, 1},
    {&C::lasEntries, 1}, {&C::minTsdr, 1}, {&C::profile, 2}, {&C::trdy, 1}, {&C::tsdi, 1}, {&C::maxTsdr, 1},
    {&C::dataTypes, 4, true}, {&C::accessRights, 3, true}, {&C::variableTypes, 1, true},
    {&C::specialFunctions, 2, true}, {&C::objectNameLength, 1}, {&C::symbolLength, 1}, {&C::tset, 1}, {&C::tout, 1},
});
// clang-format on

/// Converts a value between its stored form and its wire form. Bit strings are mirrored.
std::uint32_t turned(std::uint32_t value, const Part& part) {
    return part.isBitString ? mirrored(value, 8 * part.length) : value;
}

constexpr std::uint32_t bits(int first, int last) {
    return (2U << last) - (1U << first);
}

} // namespace

Characteristics Characteristics::ours(bool onMaster) {
    constexpr std::uint32_t kEveryRate = bits(12, 18);
    constexpr std::uint32_t kUnconfirmed = fms::Reporting | fms::Notifying;
    constexpr std::uint32_t kAll = kUnconfirmed | fms::LongGetOd | fms::Reading | fms::Writing;
    constexpr std::uint32_t kSaps = 65;
    // Memory is no limit, so the capacities are at their maximum. Software has no fixed response times, so those are 0.
    return {.functions = (onMaster ? bits(0, 1) : bits(2, 2)) | bits(3, 5) | kEveryRate,
            .fmsClient = onMaster ? kAll : kUnconfirmed,
            .fmsServer = kAll,
            .fma7Requester = onMaster ? lli::kManagementServices : 0,
            .fma7Responder = lli::kManagementServices,
            .highestSap = lli::kBroadcastSap - 1,
            .saps = kSaps,
            .highestCref = kMostEntries,
            .crlEntries = kMostEntries,
            .bufferOctets = 0xFFFF'FFFF,
            .parallelServices = 0xFFFF,
            .pduLength = lli::kLongestPdu,
            .highestIndex = fms::kLastIndex,
            .objects = fms::kLastIndex - fms::kFirstFreeIndex + 1,
            .vfds = 1,
            .lasEntries = onMaster ? 127U : 0U,
            .dataTypes = bits(0, 13),
            .accessRights = bits(0, 5),
            .variableTypes = bits(0, 2),
            .specialFunctions = bits(2, 2),
            .objectNameLength = fms::kLongestName,
            .symbolLength = fms::kLongestName};
}

Bytes pack(const Characteristics& characteristics) {
    Bytes packed;
    for (const Part& part : kParts) {
        appendNumber(packed, part.member ? turned(characteristics.*part.member, part) : 0, part.length);
    }
    return packed;
}

std::optional<Characteristics> unpackCharacteristics(ByteView packed) {
    if (std::ssize(packed) != C::kLength) {
        return std::nullopt;
    }
    Characteristics characteristics;
    for (const Part& part : kParts) {
        if (part.member) {
            characteristics.*part.member =
                turned(static_cast<std::uint32_t>(numberOf(packed.first(part.length))), part);
        }
        packed = packed.subspan(part.length);
    }
    return characteristics;
}

} // namespace bw::fma7
