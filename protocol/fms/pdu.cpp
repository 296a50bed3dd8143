#include "protocol/fms/pdu.h"

namespace bw::fms {
namespace {

constexpr std::size_t kMembers = 2; // the invoke ID and the service

} // namespace

Bytes encode(const Pdu& pdu) {
    Bytes bytes;
    appendIdInfo(bytes, static_cast<int>(pdu.kind), true, kMembers);
    bytes.push_back(pdu.invokeId);
    appendElement(bytes, pdu.service);
    return bytes;
}

std::optional<Pdu> decodePdu(ByteView bytes) {
    // The first length field is unconfirmed and tells nothing, so any is taken.
    const auto first = takeIdInfo(bytes);
    if (!first || bytes.empty()) {
        return std::nullopt;
    }
    const std::uint8_t invokeId = bytes.front();
    bytes = bytes.subspan(1);
    auto service = takeElement(bytes);
    if (!service || !bytes.empty()) {
        return std::nullopt;
    }
    return Pdu{static_cast<PduClass>(first->tag), invokeId, std::move(*service)};
}

} // namespace bw::fms
