#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/crl.h"

namespace bw::fma7 {

/// The capabilities that a station reports (EN 50170-7-2, figure 21). Bit n of a bit string there is bit n here.
struct Characteristics {
    static constexpr int kLength = 54;
    static constexpr int kTimeUnitUs = 20;

    std::uint32_t functions = 0;
    std::uint32_t fmsClient = 0;
    std::uint32_t fmsServer = 0;
    std::uint32_t fma7Requester = 0;
    std::uint32_t fma7Responder = 0;
    std::uint32_t highestSap = 0;
    std::uint32_t saps = 0;
    std::uint32_t highestCref = 0;
    std::uint32_t crlEntries = 0;
    std::uint32_t bufferOctets = 0;
    std::uint32_t parallelServices = 0;
    std::uint32_t pduLength = 0;
    std::uint32_t highestIndex = 0;
    std::uint32_t objects = 0;
    std::uint32_t vfds = 0;
    std::uint32_t lasEntries = 0;
    std::uint32_t minTsdr = 0; ///< this and the other times are in kTimeUnitUs
    std::uint32_t profile = 0;
    std::uint32_t trdy = 0;
    std::uint32_t tsdi = 0;
    std::uint32_t maxTsdr = 0;
    std::uint32_t dataTypes = 0;
    std::uint32_t accessRights = 0;
    std::uint32_t variableTypes = 0;
    std::uint32_t specialFunctions = 0;
    std::uint32_t objectNameLength = 0;
    std::uint32_t symbolLength = 0;
    std::uint32_t tset = 0;
    std::uint32_t tout = 0;

    /// Returns the characteristics of Buswright's own stack.
    static Characteristics ours(bool onMaster);

    bool operator==(const Characteristics&) const = default;
};

Bytes pack(const Characteristics& characteristics);
std::optional<Characteristics> unpackCharacteristics(ByteView packed);

} // namespace bw::fma7
