#pragma once

#include "protocol/fms/element.h"
#include "protocol/lli/unconfirmed.h"

namespace bw::fms {

using unconfirmed::PduClass;

/// An FMS PDU: three fixed octets for class, invoke ID and service, and then the service's body (EN 50170-7-2, 4.9.1).
struct Pdu {
    PduClass kind = PduClass::Request;
    std::uint8_t invokeId = unconfirmed::kNoInvokeId;
    Element service{};

    bool operator==(const Pdu&) const = default;
};

Bytes encode(const Pdu& pdu);
/// Returns nothing unless the bytes are exactly one PDU.
std::optional<Pdu> decodePdu(ByteView bytes);

} // namespace bw::fms
