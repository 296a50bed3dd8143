#include "protocol/fms/pdu.h"

#include "protocol/fms/services.h"

namespace bw::fms {
namespace {

using lli::Wire;

/// Takes numbers from one table to another. The engine's own numbers are those of a table that is left as it starts.
struct Translation {
    Wire from;
    Wire to;

    /// A number that is none of these items stays a stranger, and is not taken for one of them.
    int operator()(int number, Wire::Item first, Wire::Item last) const {
        constexpr int kStranger = 0x7F;
        int result = number;
        for (const Wire::Item item : Wire::items(first, last)) {
            if (from[item] == number) {
                return to[item];
            }
            result = to[item] == number ? kStranger : result;
        }
        return result;
    }
};

int translatedService(int number, PduClass kind, const Translation& translated) {
    switch (kind) {
    case PduClass::Request:
    case PduClass::Response: return translated(number, Wire::Status, Wire::GetOd);
    case PduClass::Unconfirmed: return translated(number, Wire::Report, Wire::Event);
    case PduClass::Initiate: return translated(number, Wire::InitiateRequest, Wire::InitiateError);
    case PduClass::Reject: return translated(number, Wire::Reject, Wire::Reject);
    default: return number;
    }
}

/// The tag of `service` itself must be the engine's.
void translateMembers(Element& service, PduClass kind, const Translation& translated) {
    const auto translateAll = [&](Wire::Item first, Wire::Item last) {
        for (Element& member : service.members) {
            member.tag = translated(member.tag, first, last);
        }
    };
    if (kind == PduClass::Request && service.tag == tag::GetOd) {
        translateAll(Wire::LongForm, Wire::FromIndex);
    } else if (kind == PduClass::Unconfirmed && service.tag == tag::EventNotification) {
        translateAll(Wire::Index, Wire::EventData);
    } else if (kind == PduClass::Request || kind == PduClass::Unconfirmed) {
        translateAll(Wire::Subindex, Wire::Name);
    } else if (kind == PduClass::Initiate && !service.members.empty() &&
               service.members.back().data.size() == kFeatureOctets) {
        const auto moved = [&](lli::Services bits) {
            return translated.to.featuresToWire(translated.from.featuresFromWire(bits));
        };
        const auto [client, server] = decodeFeatures(service.members.back().data);
        service.members.back().data = encodeFeatures(moved(client), moved(server));
    }
}

} // namespace

Bytes encodeLiterally(const Pdu& pdu, const lli::Wire& wire) {
    Bytes bytes;
    appendIdInfo(bytes, static_cast<int>(pdu.kind), true, wire[Wire::PduLength], wire);
    bytes.push_back(pdu.invokeId);
    appendElement(bytes, pdu.service, wire);
    return bytes;
}

std::optional<Pdu> decodeLiterally(ByteView bytes, const lli::Wire& wire) {
    if (bytes.size() < 3 || (bytes[0] >> 4 & 0x07) == wire[Wire::TagEscape]) {
        return std::nullopt;
    }
    // The first length field tells nothing, so any is taken.
    Pdu pdu{static_cast<PduClass>(bytes[0] >> 4 & 0x07), bytes[1]};
    bytes = bytes.subspan(2);
    auto service = takeElement(bytes, wire);
    if (!service || !bytes.empty()) {
        return std::nullopt;
    }
    pdu.service = std::move(*service);
    return pdu;
}

Bytes encode(const Pdu& pdu, const lli::Wire& wire) {
    const Translation toWire{Wire(), wire};
    Pdu literal = pdu;
    literal.kind = static_cast<PduClass>(toWire(static_cast<int>(pdu.kind), Wire::RequestClass, Wire::InitiateClass));
    literal.invokeId = pdu.kind > PduClass::Error ? wire[Wire::NoInvokeId] : pdu.invokeId;
    translateMembers(literal.service, pdu.kind, toWire);
    literal.service.tag = translatedService(pdu.service.tag, pdu.kind, toWire);
    return encodeLiterally(literal, wire);
}

std::optional<Pdu> decodePdu(ByteView bytes, const lli::Wire& wire) {
    const Translation fromWire{wire, Wire()};
    auto pdu = decodeLiterally(bytes, wire);
    if (pdu) {
        pdu->kind =
            static_cast<PduClass>(fromWire(static_cast<int>(pdu->kind), Wire::RequestClass, Wire::InitiateClass));
        pdu->service.tag = translatedService(pdu->service.tag, pdu->kind, fromWire);
        translateMembers(pdu->service, pdu->kind, fromWire);
    }
    return pdu;
}

} // namespace bw::fms
