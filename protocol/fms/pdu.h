#pragma once

#include "protocol/fms/element.h"
#include "protocol/lli/unconfirmed.h"

namespace bw::fms {

using unconfirmed::PduClass;

/// Three fixed octets, class, invoke ID and service, and then the service's body (FMA7, 4.9.1).
struct Pdu {
    PduClass kind = PduClass::Request;
    std::uint8_t invokeId = unconfirmed::kNoInvokeId;
    Element service{};

    bool operator==(const Pdu&) const = default;
};

Bytes encode(const Pdu& pdu);
/// Empty unless the bytes are one PDU, and nothing more.
std::optional<Pdu> decodePdu(ByteView bytes);

} // namespace bw::fms
