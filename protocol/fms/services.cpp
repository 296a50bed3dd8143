#include "protocol/fms/services.h"

#include <algorithm>
#include <tuple>

namespace bw::fms {
namespace {

constexpr int kFeatureBits = 24;

constexpr int kAfterCredentials = 4;

std::vector<Element> membersOf(const Credentials& credentials) {
    return {Element::number(0, credentials.odVersion, 2), Element::number(1, credentials.profile, 2),
            Element::boolean(2, credentials.protection),
            Element::number(3, (credentials.password & 0xFF) << 8 | (credentials.groups & 0xFF), 2)};
}

Credentials takeCredentials(Members& members) {
    Credentials credentials{members.number(0, 2), members.number(1, 2), members.number(2, 1) != 0};
    const int access = members.number(3, 2);
    credentials.password = access >> 8;
    credentials.groups = access & 0xFF;
    return credentials;
}

/// Appends the context to `members`. Its tags continue after theirs.
std::vector<Element> withContext(std::vector<Element> members, const Context& context) {
    for (const int size : {context.sendHigh, context.send, context.receiveHigh, context.receive}) {
        members.push_back(Element::number(static_cast<int>(members.size()), size, 1));
    }
    members.push_back(
        Element::octets(static_cast<int>(members.size()), encodeFeatures(context.client, context.server)));
    return members;
}

Context takeContext(Members& members, int first) {
    Context context{members.number(first, 1), members.number(first + 1, 1), members.number(first + 2, 1),
                    members.number(first + 3, 1)};
    std::tie(context.client, context.server) = decodeFeatures(members.octets(first + 4, kFeatureOctets));
    return context;
}

} // namespace

Bytes encodeFeatures(lli::Services client, lli::Services server) {
    Bytes octets;
    for (const lli::Services services : {client, server}) {
        appendNumber(octets, mirrored(services, kFeatureBits), kFeatureOctets / 2);
    }
    return octets;
}

std::pair<lli::Services, lli::Services> decodeFeatures(ByteView octets) {
    const std::uint64_t both = numberOf(octets);
    return {mirrored(both >> kFeatureBits, kFeatureBits), mirrored(both, kFeatureBits)};
}

Context Context::of(const lli::Entry& entry) {
    return {entry.pduSendHigh, entry.pduSend, entry.pduReceiveHigh, entry.pduReceive, entry.client, entry.server};
}

bool Context::sizesFit(const Context& other) const {
    return send <= other.receive && sendHigh <= other.receiveHigh && other.send <= receive &&
           other.sendHigh <= receiveHigh;
}

Element encode(const InitiateRequest& request) {
    return Element::sequence(tag::InitiateRequest, withContext(membersOf(request.credentials), request.context));
}

std::optional<InitiateRequest> decodeInitiateRequest(const Element& body) {
    Members members(body);
    return members.finish(InitiateRequest{takeCredentials(members), takeContext(members, kAfterCredentials)});
}

Element encode(const Credentials& response) {
    return Element::sequence(tag::InitiateResponse, membersOf(response));
}

std::optional<Credentials> decodeInitiateResponse(const Element& body) {
    Members members(body);
    return members.finish(takeCredentials(members));
}

Element encode(const InitiateError& error) {
    return Element::sequence(tag::InitiateError, withContext({Element::number(0, error.code, 1)}, error.context));
}

std::optional<InitiateError> decodeInitiateError(const Element& body) {
    Members members(body);
    return members.finish(InitiateError{members.number(0, 1), takeContext(members, 1)});
}

// The class is the tag of a CHOICE around the code.
Element encode(int service, const ServiceError& error) {
    std::vector members{Element::sequence(0, {Element::number(error.errorClass, error.code, 1)})};
    if (error.additionalCode) {
        members.push_back(Element::number(1, *error.additionalCode, 2));
    }
    if (!error.text.empty()) {
        members.push_back(Element::text(2, error.text));
    }
    return Element::sequence(service, std::move(members));
}

std::optional<ServiceError> decodeServiceError(const Element& body) {
    Members members(body);
    const std::vector<Element>& choice = members.take(0).members;
    if (choice.size() != 1 || choice.front().data.size() != 1) {
        return std::nullopt;
    }
    ServiceError error{choice.front().tag, choice.front().data.front()};
    if (members.has(1)) {
        error.additionalCode = static_cast<std::int16_t>(members.number(1, 2));
    }
    error.text = members.has(2) ? members.text(2) : "";
    return members.finish(error);
}

Element encode(const Reject& reject) {
    return Element::sequence(tag::Rejection,
                             {Element::number(0, reject.invokeId, 1), Element::number(1, reject.pduType, 1),
                              Element::number(2, reject.code, 1)});
}

std::optional<Reject> decodeReject(const Element& body) {
    Members members(body);
    return members.finish(
        Reject{static_cast<std::uint8_t>(members.number(0, 1)), members.number(1, 1), members.number(2, 1)});
}

Element encode(const Status& status) {
    std::vector members{Element::number(0, status.logical, 1), Element::number(1, status.physical, 1)};
    if (!status.detail.empty()) {
        members.push_back(Element::octets(2, status.detail));
    }
    return Element::sequence(tag::Status, std::move(members));
}

std::optional<Status> decodeStatus(const Element& body) {
    Members members(body);
    Status status{members.number(0, 1), members.number(1, 1), members.has(2) ? members.octets(2, 3) : Bytes()};
    status.physical -= status.physical >= 0x10 && status.physical <= 0x13 ? 0x10 : 0; // as Siemens counts
    return members.finish(status);
}

Element encode(const Identity& identity) {
    return Element::sequence(tag::Identify, {Element::text(0, identity.vendor), Element::text(1, identity.model),
                                             Element::text(2, identity.revision)});
}

std::optional<Identity> decodeIdentity(const Element& body) {
    Members members(body);
    return members.finish(Identity{members.text(0), members.text(1), members.text(2)});
}

Element encode(int service, const Access& access) {
    const Variable& variable = access.variable;
    std::vector members{variable.name.empty() ? Element::number(tag::Index, variable.index, 2)
                                              : Element::text(tag::Name, variable.name)};
    if (access.variable.subindex != 0) {
        members.push_back(Element::number(tag::Subindex, access.variable.subindex, 1));
    }
    if (access.eventNumber) {
        members.push_back(Element::number(tag::EventNumber, *access.eventNumber, 1));
    }
    if (access.data) {
        members.push_back(Element::octets(tag::Data, *access.data));
    }
    return Element::sequence(service, std::move(members));
}

std::optional<Access> decodeAccess(const Element& body) {
    Members members(body);
    Access access;
    if (members.has(tag::Name)) {
        access.variable.name = members.text(tag::Name);
    } else {
        access.variable.index = members.number(tag::Index, 2);
    }
    if (members.has(tag::Subindex)) {
        access.variable.subindex = members.number(tag::Subindex, 1);
    }
    if (members.has(tag::EventNumber)) {
        access.eventNumber = members.number(tag::EventNumber, 1);
    }
    if (members.has(tag::Data)) {
        access.data = members.octets(tag::Data);
    }
    return members.finish(access);
}

Element encode(const OdRequest& request) {
    return Element::sequence(tag::GetOd,
                             {Element::boolean(tag::LongForm, request.longForm),
                              Element::number(request.following ? tag::FromIndex : tag::ByIndex, request.index, 2)});
}

std::optional<OdRequest> decodeOdRequest(const Element& body) {
    Members members(body);
    OdRequest request{.longForm = members.number(tag::LongForm, 1) != 0, .following = members.has(tag::FromIndex)};
    request.index = members.number(request.following ? tag::FromIndex : tag::ByIndex, 2);
    return members.finish(request);
}

Element encode(const OdResponse& response) {
    Element list = Element::sequence(0, {});
    for (const Bytes& description : response.descriptions) {
        list.members.push_back(Element::octets(0, description));
    }
    return Element::sequence(tag::GetOd, {std::move(list), Element::boolean(1, response.moreFollows)});
}

std::optional<OdResponse> decodeOdResponse(const Element& body) {
    Members members(body);
    const Element& list = members.take(0);
    OdResponse response{.moreFollows = members.number(1, 1) != 0};
    std::ranges::transform(list.members, std::back_inserter(response.descriptions), &Element::data);
    return list.constructed ? members.finish(response) : std::nullopt;
}

} // namespace bw::fms
