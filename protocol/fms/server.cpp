// What a relationship does with its partner's requests and reports.

#include "protocol/fms/relationship.h"

namespace bw::fms {
namespace {

using enum Indication::Kind;
using Served = Directory::Answer<Element>;

/// Serves a Read or a Write. Returns nothing if the request is malformed.
std::optional<Served> serveAccess(const Element& request, const lli::Entry& entry, Vfd& vfd, const Credentials& client,
                                  Indication& indication) {
    Directory& directory = vfd.directoryOf(entry);
    const bool writes = request.tag == tag::Write;
    auto access = decodeAccess(request);
    if (!access || access->eventNumber || access->data.has_value() != writes) {
        return std::nullopt;
    }
    if (!access->variable.name.empty()) {
        access->variable.index = directory.indexOf(access->variable.name).value_or(0);
    }
    indication = {.kind = writes ? Write : Read, .variable = access->variable};
    if (!access->variable.name.empty() && (entry.server & Naming) == 0) {
        return std::unexpected(ServiceError::namesUnsupported());
    }
    if (vfd.settings.logicalStatus == Status::kLimitedServices) {
        return std::unexpected(ServiceError::vfdState());
    }
    if (writes) {
        indication.data = *access->data;
        const auto written = directory.write(access->variable, *access->data, &client);
        return written ? Served(Element::octets(tag::Write)) : std::unexpected(written.error());
    }
    const auto data = directory.read(access->variable, &client);
    indication.data = data.value_or(Bytes());
    return data ? Served(Element::octets(tag::Read, *data)) : std::unexpected(data.error());
}

/// Returns the features that the server's entry needs for a request, or nothing for an unknown service.
std::optional<lli::Services> featuresFor(const Element& request) {
    switch (request.tag) {
    case tag::Status:
    case tag::Identify: return 0;
    case tag::Read: return Reading;
    case tag::Write: return Writing;
    case tag::GetOd: return decodeOdRequest(request).value_or(OdRequest()).longForm ? LongGetOd : lli::Services{0};
    default: return std::nullopt;
    }
}

std::optional<Served> serve(const Element& request, const lli::Entry& entry, Vfd& vfd, const Credentials& client,
                            Indication& indication) {
    if (request.tag == tag::Read || request.tag == tag::Write) {
        return serveAccess(request, entry, vfd, client, indication);
    }
    indication = {.kind = Query, .number = request.tag};
    if (request.tag == tag::GetOd) {
        const auto wanted = decodeOdRequest(request);
        if (!wanted) {
            return std::nullopt;
        }
        const auto found = vfd.directoryOf(entry).describe(*wanted, entry.pduSend, vfd.wire);
        return found ? Served(encode(*found)) : std::unexpected(found.error());
    }
    if (request != Element::octets(request.tag)) {
        return std::nullopt;
    }
    return request.tag == tag::Status ? encode(Status{vfd.settings.logicalStatus, vfd.settings.physicalStatus})
                                      : encode(vfd.identity);
}

} // namespace

std::expected<Bytes, lli::Abort> Relationship::answer(const Pdu& request, Indication& indication) {
    const auto features = featuresFor(request.service);
    if (!features || (*features & ~entry().server) != 0) {
        return std::unexpected(abortFor(Reason::Feature));
    }
    if (isCyclic(entry().type) && (*features & (Reading | Writing)) == 0) {
        return std::unexpected(lli::Abort::of(lli::Reason::CyclicService));
    }
    auto served = serve(request.service, entry(), vfd_, partner_, indication);
    if (!served) {
        return std::unexpected(abortFor(Reason::FaultyPdu));
    }
    if (*served) {
        Bytes response = encode(Pdu{PduClass::Response, request.invokeId, **served}, vfd_.wire);
        if (std::ssize(response) <= entry().pduSend) {
            return response;
        }
        served = std::unexpected(ServiceError::pduSize());
    }
    indication.failure = served->error();
    return encode(Pdu{PduClass::Error, request.invokeId, encode(request.service.tag, served->error())}, vfd_.wire);
}

void Relationship::onRequest(ByteView bytes) {
    const auto pdu = decodePdu(bytes, vfd_.wire);
    if (!pdu || pdu->kind != PduClass::Request) {
        connection_->abort(
            abortFor(pdu && pdu->kind == PduClass::Initiate ? Reason::StateConflict : Reason::FaultyPdu));
        return;
    }
    Indication indication;
    const auto response =
        std::ssize(bytes) > entry().pduReceive ? std::unexpected(abortFor(Reason::PduSize)) : answer(*pdu, indication);
    if (!response) {
        connection_->abort(response.error());
        return;
    }
    if (isCyclic(entry().type)) {
        standing_ = pdu->service.tag == tag::Read ? pdu : std::nullopt; // a Write is done once
    }
    connection_->respond(*response);
    indicate(indication);
}

Bytes Relationship::refresh() {
    Indication unreported;
    return standing_ ? answer(*standing_, unreported).value_or(Bytes()) : Bytes();
}

std::expected<Indication, Reason> Relationship::indicationIn(ByteView bytes, lli::Priority priority) const {
    const auto pdu = decodePdu(bytes, vfd_.wire);
    const auto access = pdu && pdu->kind == PduClass::Unconfirmed ? decodeAccess(pdu->service) : std::nullopt;
    const bool isEvent = pdu && pdu->service.tag == tag::EventNotification;
    if (!access || access->eventNumber.has_value() != isEvent || (!isEvent && !access->data)) {
        return std::unexpected(Reason::FaultyPdu);
    }
    if (std::ssize(bytes) > (priority == lli::Priority::High ? entry().pduReceiveHigh : entry().pduReceive)) {
        return std::unexpected(Reason::PduSize);
    }
    const bool known = isEvent || pdu->service.tag == tag::InformationReport;
    if (!known || (featuresFor(access->variable, isEvent ? Notifying : Reporting) & ~entry().server) != 0) {
        return std::unexpected(Reason::Feature);
    }
    return Indication{.kind = isEvent ? Event : Report,
                      .variable = access->variable,
                      .data = access->data.value_or(Bytes()),
                      .number = access->eventNumber.value_or(0)};
}

void Relationship::onIndication(ByteView bytes, lli::Priority priority) {
    if (const auto indication = indicationIn(bytes, priority)) {
        indicate(*indication);
    } else {
        connection_->abort(abortFor(indication.error()));
    }
}

} // namespace bw::fms
