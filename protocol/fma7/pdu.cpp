#include "protocol/fma7/pdu.h"

#include "protocol/base/overloaded.h"
#include "protocol/fms/pdu.h"

namespace bw::fma7 {
namespace {

using fms::Element;
using fms::Members;

enum PduClass : std::uint8_t { ConfirmedRequest = 1, ConfirmedResponse, ConfirmedError, Initiating };
enum InitiateTag : std::uint8_t { Calling, Accepting, Refusing };

constexpr std::size_t kServicesLength = 6;
constexpr int kCharacteristicsTag = 4;

/// How many octets a request's subject has, where that is all of the request.
int subjectLength(Service service) {
    switch (service) {
    case Service::ReadCrl: return 2;
    case Service::InitiateLoad:
    case Service::TerminateLoad: return 0;
    default: return 1;
    }
}

bool answersWithData(Service service) {
    return service == Service::ReadCrl || service == Service::ReadValue || service == Service::LsapStatus;
}

Element bodyOf(const Request& request) {
    const auto tag = static_cast<int>(request.service);
    switch (request.service) {
    case Service::Load: return Element::octets(tag, request.data);
    case Service::SetValue:
        return Element::sequence(tag, {Element::number(0, request.subject, 1), Element::octets(1, request.data)});
    default: return Element::number(tag, request.subject, subjectLength(request.service));
    }
}

std::optional<Pdu> requestIn(Service service, const Element& body) {
    if (service == Service::SetValue) {
        Members members(body);
        return members.finish(Request{service, members.number(0, 1), members.octets(1)});
    }
    if (body.constructed || (service != Service::Load && std::ssize(body.data) != subjectLength(service))) {
        return std::nullopt;
    }
    return service == Service::Load ? Request{service, 0, body.data}
                                    : Request{service, static_cast<int>(numberOf(body.data))};
}

Element bodyOf(Service service, const Answer& answer) {
    if (service != Service::Ident) {
        return Element::octets(static_cast<int>(service), answer.data);
    }
    const fdl::Identity& who = answer.identity;
    std::vector members{Element::text(0, who.vendor), Element::text(1, who.controller), Element::text(2, who.hardware),
                        Element::text(3, who.software)};
    if (!answer.data.empty()) {
        members.push_back(Element::octets(kCharacteristicsTag, answer.data));
    }
    return Element::sequence(static_cast<int>(service), std::move(members));
}

std::optional<Pdu> answerIn(Service service, const Element& body) {
    if (service != Service::Ident) {
        const bool valid = !body.constructed && (body.data.empty() || answersWithData(service));
        return valid ? std::optional(Response{service, Answer{body.data}}) : std::nullopt;
    }
    Members members(body);
    Answer answer{.identity = {members.text(0), members.text(1), members.text(2), members.text(3)}};
    answer.data = members.has(kCharacteristicsTag) ? members.octets(kCharacteristicsTag) : Bytes();
    return members.finish(Response{service, answer});
}

Element errorElement(int tag, const Error& error) {
    std::vector members{Element::sequence(1, {Element::number(error.errorClass(), error.code(), 1)})};
    if (error.additionalCode) {
        members.push_back(Element::number(2, *error.additionalCode, 1));
    }
    if (!error.text.empty()) {
        members.push_back(Element::text(3, error.text));
    }
    return Element::sequence(tag, std::move(members));
}

std::optional<Error> plainErrorIn(const Element& element) {
    Members members(element);
    const std::vector<Element>& choice = members.take(1).members;
    if (choice.size() != 1 || choice.front().data.size() != 1) {
        return std::nullopt;
    }
    Error error{static_cast<Fault>(choice.front().tag << 8 | choice.front().data.front())};
    if (members.has(2)) {
        error.additionalCode = static_cast<std::int8_t>(members.number(2, 1));
    }
    error.text = members.has(3) ? members.text(3) : "";
    return members.finish(error);
}

Element bodyOf(Service service, const Error& error) {
    if (service != Service::TerminateLoad) {
        return errorElement(static_cast<int>(service), error);
    }
    std::vector members{errorElement(0, error)};
    if (error.cref) {
        members.push_back(Element::number(1, *error.cref, 2));
    }
    return Element::sequence(static_cast<int>(service), std::move(members));
}

std::optional<Pdu> errorIn(Service service, const Element& body) {
    Members members(body);
    std::optional<Error> error = plainErrorIn(service == Service::TerminateLoad ? members.take(0) : body);
    if (error && service == Service::TerminateLoad) {
        error->cref = members.has(1) ? std::optional(members.number(1, 2)) : std::nullopt;
        error = members.finish(*error);
    }
    if (!error) {
        return std::nullopt;
    }
    return Response{service, std::unexpected(*error)};
}

/// Builds a sequence of `members` followed by the context, whose tags continue after those of `members`.
Element withContext(int tag, std::vector<Element> members, const Context& context) {
    const auto first = static_cast<int>(members.size());
    members.insert(members.end(),
                   {Element::number(first, context.send, 1), Element::number(first + 1, context.receive, 1),
                    Element::octets(first + 2, encodeServices(context.requester, context.responder))});
    return Element::sequence(tag, std::move(members));
}

Context takeContext(Members& members, int first) {
    const int send = members.number(first, 1);
    const int receive = members.number(first + 1, 1);
    const Context services = Context::ofServices(members.octets(first + 2, kServicesLength));
    return {send, receive, services.requester, services.responder};
}

std::optional<Pdu> initiateIn(const Element& body) {
    Members members(body);
    switch (body.tag) {
    case Calling: return members.finish(InitiateRequest{takeContext(members, 0)});
    case Accepting: return body == Element::octets(Accepting) ? std::optional(InitiateResponse{}) : std::nullopt;
    case Refusing: return members.finish(InitiateError{members.number(0, 1), takeContext(members, 1)});
    default: return std::nullopt;
    }
}

} // namespace

lli::Services bitOf(Service service) {
    constexpr std::array kBits{2, 1, 1, 1, 3, 4, 5, 6};
    return lli::Services{1} << kBits.at(static_cast<std::size_t>(service));
}

Bytes encodeServices(lli::Services requester, lli::Services responder) {
    Bytes octets;
    appendNumber(octets, mirrored(requester, 8) << 8 | mirrored(responder, 8), 2);
    octets.resize(kServicesLength);
    return octets;
}

Context Context::ofServices(ByteView octets) {
    return octets.size() == kServicesLength ? Context{0, 0, mirrored(octets[0], 8), mirrored(octets[1], 8)} : Context();
}

Bytes encode(const Pdu& pdu, const lli::Wire& wire) {
    const auto framed = [&](PduClass kind, Element body) {
        return fms::encodeLiterally(
            {static_cast<fms::PduClass>(kind), static_cast<std::uint8_t>(wire[lli::Wire::NoInvokeId]), std::move(body)},
            wire);
    };
    return std::visit(
        Overloaded{
            [&](const Request& request) { return framed(ConfirmedRequest, bodyOf(request)); },
            [&](const Response& response) {
                return response.result ? framed(ConfirmedResponse, bodyOf(response.service, *response.result))
                                       : framed(ConfirmedError, bodyOf(response.service, response.result.error()));
            },
            [&](const InitiateRequest& call) { return framed(Initiating, withContext(Calling, {}, call.calling)); },
            [&](InitiateResponse) { return framed(Initiating, Element::octets(Accepting)); },
            [&](const InitiateError& error) {
                return framed(Initiating, withContext(Refusing, {Element::number(0, error.code, 1)}, error.called));
            },
        },
        pdu);
}

std::optional<Pdu> decodePdu(ByteView bytes, const lli::Wire& wire) {
    const auto pdu = fms::decodeLiterally(bytes, wire);
    if (!pdu || pdu->service.tag > static_cast<int>(Service::Ident)) {
        return std::nullopt;
    }
    const auto service = static_cast<Service>(pdu->service.tag);
    switch (static_cast<int>(pdu->kind)) {
    case ConfirmedRequest: return requestIn(service, pdu->service);
    case ConfirmedResponse: return answerIn(service, pdu->service);
    case ConfirmedError: return errorIn(service, pdu->service);
    case Initiating: return initiateIn(pdu->service);
    default: return std::nullopt;
    }
}

} // namespace bw::fma7
