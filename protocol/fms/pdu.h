#pragma once

#include "protocol/fms/element.h"

namespace bw::fms {

// The engine's names for classes and tags. The wire table says which numbers they have on a bus.
enum class PduClass : std::uint8_t { Request = 1, Response, Error, Unconfirmed, Reject, Initiate };

namespace tag {
/// An error PDU is confirmed to have these very numbers.
enum Confirmed : std::uint8_t { Status = 0, Identify, Read, Write, GetOd };
enum Unconfirmed : std::uint8_t { InformationReport = 0, EventNotification = 2 };
enum Initiate : std::uint8_t { InitiateRequest = 0, InitiateResponse, InitiateError };
enum Reject : std::uint8_t { Rejection = 0 };
/// Members of the services' bodies. Where none is listed, they count from 0 in the order of the service's struct.
enum OfVariable : std::uint8_t { Index = 0, Name = 1, Subindex = 3, Data = 4, EventNumber = 5 };
enum OfGetOd : std::uint8_t { LongForm = 0, ByIndex = 1, FromIndex = 7 };
} // namespace tag

/// An FMS PDU: three fixed octets for class, invoke ID and service, and then the service's body (EN 50170-7-2, 4.9.1).
struct Pdu {
    PduClass kind = PduClass::Request;
    std::uint8_t invokeId = 0;
    Element service{};

    bool operator==(const Pdu&) const = default;
};

Bytes encode(const Pdu& pdu, const lli::Wire& wire = {});
/// Returns nothing unless the bytes are exactly one PDU.
std::optional<Pdu> decodePdu(ByteView bytes, const lli::Wire& wire = {});

/// The same with the class and the tags just as they are on the bus, for FMA7 and for learning.
Bytes encodeLiterally(const Pdu& pdu, const lli::Wire& wire);
std::optional<Pdu> decodeLiterally(ByteView bytes, const lli::Wire& wire);

} // namespace bw::fms
