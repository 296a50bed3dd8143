#include "protocol/fms/client.h"

#include "protocol/base/try.h"

namespace bw::fms {
namespace {

template <class T>
using Decoder = std::optional<T> (*)(const Element&);

std::optional<Bytes> decodeData(const Element& body) {
    return body.constructed ? std::nullopt : std::optional(body.data);
}

/// The response to a Write has no content.
std::optional<Bytes> decodeEmpty(const Element& body) {
    return body == Element::octets(body.tag) ? std::optional(Bytes()) : std::nullopt;
}

Task<Outcome<Relationship*>> opened(Stack& stack, int cref, lli::Services features) {
    const auto relationship = stack.relationship(cref);
    if (!relationship) {
        co_return relationship;
    }
    if ((features & ~(*relationship)->channel().entry().client) != 0) {
        co_return std::unexpected(Refusal::NotAClientService);
    }
    auto opening = (*relationship)->initiate();
    const Outcome<> open = co_await opening;
    co_return open ? relationship : std::unexpected(open.error());
}

Task<Outcome<>> justOpened(Stack& stack, int cref) {
    const auto relationship = co_await opened(stack, cref, 0);
    co_return relationship ? Outcome<>() : std::unexpected(relationship.error());
}

template <class T>
Task<Outcome<T>> confirmed(Stack& stack, int cref, Element request, lli::Services features, Decoder<T> decode) {
    BW_CO_TRY_VALUE(const auto relationship, co_await opened(stack, cref, features));
    auto job = relationship->request(std::move(request), features);
    const Outcome<Element> body = co_await job;
    if (!body) {
        co_return std::unexpected(body.error());
    }
    auto value = decode(*body);
    if (!value) {
        co_return std::unexpected(relationship->abortForFaultyPdu());
    }
    co_return std::move(*value);
}

Task<Outcome<>> withoutValue(Task<Outcome<Bytes>> service) {
    BW_CO_TRY(co_await service);
    co_return {};
}

Task<Outcome<>> unconfirmedService(Stack& stack, int cref, Element service, lli::Services feature,
                                   lli::Priority priority) {
    BW_CO_TRY_VALUE(const auto relationship, co_await opened(stack, cref, feature));
    auto sending = relationship->send(std::move(service), feature, priority);
    co_return co_await sending;
}

/// Adds what `request` asks for, in as many services as it takes.
Task<Outcome<>> fetch(Stack& stack, int cref, OdRequest request, Descriptions& found) {
    for (bool more = true; more;) {
        const lli::Services features = request.longForm ? LongGetOd : lli::Services{0};
        auto job = confirmed<OdResponse>(stack, cref, encode(request), features, decodeOdResponse);
        BW_CO_TRY_VALUE(const auto response, co_await job);
        const int from = request.index;
        for (const Bytes& description : response.descriptions) {
            const auto index = found.add(description, request.longForm);
            if (!index) {
                co_return std::unexpected(stack.abortForFaultyPdu(cref));
            }
            request.index = std::max(request.index, *index + 1);
        }
        more = request.following && response.moreFollows && request.index > from && request.index <= kLastIndex;
    }
    co_return {};
}

Task<Outcome<std::vector<Object>>> fetchObjects(Stack& stack, int cref, std::optional<int> index) {
    const lli::Entry* entry = stack.crl().find(cref);
    const bool longForm = entry && (entry->client & LongGetOd) != 0;
    Descriptions found(stack.wire());
    OdRequest request{0, longForm};
    if (longForm) { // The header has the length of the names.
        const Outcome<> header = co_await fetch(stack, cref, request, found);
        if (!header && !std::holds_alternative<ServiceError>(header.error())) {
            co_return std::unexpected(header.error());
        }
    }
    request = {index.value_or(kFirstFreeIndex), longForm, !index};
    Outcome<> fetched = co_await fetch(stack, cref, request, found);
    for (const int structure : found.missing()) {
        if (fetched) {
            request = {structure, longForm};
            fetched = co_await fetch(stack, cref, request, found);
        }
    }
    if (!fetched) {
        co_return std::unexpected(fetched.error());
    }
    co_return found.objects();
}

template <class T>
Task<Outcome<T>> failed(Failure failure) {
    co_return std::unexpected(std::move(failure));
}

} // namespace

Task<Outcome<>> Client::initiate() const {
    return justOpened(*stack_, cref_);
}

void Client::abort() const {
    stack_->abort(cref_);
}

Task<Outcome<Status>> Client::status() const {
    return confirmed<Status>(*stack_, cref_, Element::octets(tag::Status), 0, decodeStatus);
}

Task<Outcome<Identity>> Client::identify() const {
    return confirmed<Identity>(*stack_, cref_, Element::octets(tag::Identify), 0, decodeIdentity);
}

Task<Outcome<std::vector<Object>>> Client::getOd(std::optional<int> index) const {
    return fetchObjects(*stack_, cref_, index);
}

Task<Outcome<Bytes>> Client::read(const Variable& variable) const {
    return confirmed<Bytes>(*stack_, cref_, encode(tag::Read, Access{variable}), featuresFor(variable, Reading),
                            decodeData);
}

Task<Outcome<>> Client::write(const Variable& variable, Bytes data) const {
    return withoutValue(confirmed<Bytes>(*stack_, cref_, encode(tag::Write, Access{variable, {}, std::move(data)}),
                                         featuresFor(variable, Writing), decodeEmpty));
}

Task<Outcome<>> Client::report(const Variable& variable, Bytes data) const {
    return unconfirmedService(*stack_, cref_, encode(tag::InformationReport, Access{variable, {}, std::move(data)}),
                              featuresFor(variable, Reporting), lli::Priority::Low);
}

Task<Outcome<>> Client::notify(int index, int number, Bytes data) const {
    return unconfirmedService(*stack_, cref_, encode(tag::EventNotification, Access{{index}, number, std::move(data)}),
                              Notifying, lli::Priority::High);
}

Task<Outcome<>> Client::send(Bytes data) const {
    const auto user = stack_->fdlUser(cref_);
    return user ? (*user)->send(std::move(data)) : failed<void>(user.error());
}

Task<Outcome<Bytes>> Client::access(Block block, std::optional<Bytes> data) const {
    const auto user = stack_->fdlUser(cref_);
    return user ? (*user)->access(block, std::move(data)) : failed<Bytes>(user.error());
}

} // namespace bw::fms
