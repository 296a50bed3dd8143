// The numbers are those of the transitions in EN 50170-7-2, 4.4.5.2. Transitions 6, 17, 25 and 40 are left out: they
// handle an unknown or faulty LLI primitive, which an LliPrimitive cannot be.

#include "protocol/fma7/context_machine.h"

namespace bw::fma7 {
namespace {

using Kind = ContextMachine::Transfer::Kind;
using Step = ContextMachine::Step;

template <class T>
const T* as(const std::optional<Pdu>& pdu) {
    return pdu ? std::get_if<T>(&*pdu) : nullptr;
}

/// An entry must have room for the three octets that every PDU has, and must not use a service that EN 50170-7-2, table
/// 1 reserves.
bool isValid(const lli::Entry& entry) {
    constexpr int kShortestPdu = 3;
    return entry.user == lli::User::Fma7 && (entry.type == lli::Type::Mmac || entry.type == lli::Type::Msac) &&
           std::min(entry.pduSend, entry.pduReceive) >= kShortestPdu &&
           ((entry.client | entry.server) & ~lli::kManagementServices) == 0;
}

} // namespace

ContextMachine::ContextMachine(const lli::Entry& entry, const lli::Wire& wire)
    : context_(Context::of(entry)), valid_(isValid(entry)), wire_(wire) {}

Step ContextMachine::enter(State state, Step step) {
    state_ = state;
    requested_.reset();
    indicated_.reset();
    return step;
}

Step ContextMachine::abort(int transition, Reason reason) {
    return enter(State::NotEstablished, {transition, abortFor(reason), abortFor(reason)});
}

Step ContextMachine::fromUser(const UserPrimitive& primitive) {
    if (const auto* wish = std::get_if<lli::Abort>(&primitive)) {
        return state_ == State::NotEstablished ? Step{3}
                                               : enter(State::NotEstablished, {byState({3, 16, 23, 32}), *wish});
    }
    const Pdu& pdu = std::get<Pdu>(primitive);
    if (state_ == State::NotEstablished) {
        return std::holds_alternative<InitiateRequest>(pdu) ? initiate() : Step{4, {}, abortFor(Reason::UserError)};
    }
    if (state_ == State::Called && std::holds_alternative<InitiateResponse>(pdu)) {
        return enter(State::Established, {21, Transfer{Kind::Accept, encode(pdu, wire_)}});
    }
    if (const auto* denial = std::get_if<InitiateError>(&pdu); denial && state_ == State::Called) {
        return refusal(22, denial->code);
    }
    if (const auto* asked = std::get_if<Request>(&pdu); asked && state_ == State::Established) {
        return request(*asked);
    }
    if (const auto* response = std::get_if<Response>(&pdu); response && state_ == State::Established) {
        return respond(*response);
    }
    return abort(byState({4, 20, 27, 33}), Reason::UserError);
}

Step ContextMachine::initiate() {
    return valid_ ? enter(State::Calling, {1, Transfer{Kind::Associate, encode(InitiateRequest{context_}, wire_)}})
                  : Step{2, {}, abortFor(Reason::CrlEntry)};
}

Step ContextMachine::refusal(int transition, int code) {
    return enter(State::NotEstablished,
                 {transition, Transfer{Kind::Refuse, encode(InitiateError{code, context_}, wire_)}});
}

Step ContextMachine::request(const Request& request) {
    const Bytes pdu = encode(request, wire_);
    if (requested_) {
        return abort(29, Reason::TooManyServices);
    }
    if (std::ssize(pdu) > context_.send) {
        return abort(30, Reason::PduSize);
    }
    if ((context_.requester & bitOf(request.service)) == 0) {
        return abort(31, Reason::ServiceUnsupported);
    }
    requested_ = request.service;
    return {28, Transfer{Kind::Request, pdu}};
}

Step ContextMachine::respond(const Response& response) {
    const Bytes pdu = encode(response, wire_);
    if (!indicated_) {
        return abort(44, Reason::StrayResponse);
    }
    if (response.service != indicated_) {
        return abort(45, Reason::WrongService);
    }
    if (std::ssize(pdu) > context_.send) {
        return abort(46, Reason::PduSize);
    }
    indicated_.reset();
    return {43, Transfer{Kind::Response, pdu}};
}

Step ContextMachine::fromLli(const LliPrimitive& primitive) {
    if (const auto* end = std::get_if<lli::Abort>(&primitive)) {
        return state_ == State::NotEstablished ? Step{5}
                                               : enter(State::NotEstablished, {byState({5, 15, 24, 38}), {}, *end});
    }
    const auto& transfer = std::get<Transfer>(primitive);
    const std::optional<Pdu> pdu = decodePdu(transfer.pdu, wire_);
    const bool isAnswer = transfer.kind == Kind::Accept || transfer.kind == Kind::Refuse;
    if (state_ == State::NotEstablished) {
        return transfer.kind == Kind::Associate ? onCall(pdu) : Step{7, abortFor(Reason::LliStateConflict)};
    }
    if (state_ == State::Calling && isAnswer) {
        return onAnswer(transfer.kind, pdu);
    }
    if (state_ == State::Established && !isAnswer && transfer.kind != Kind::Unconfirmed) {
        return onTransfer(transfer, pdu);
    }
    return abort(byState({7, 18, 26, 41}), Reason::LliStateConflict);
}

Step ContextMachine::onCall(const std::optional<Pdu>& pdu) {
    const auto* call = as<InitiateRequest>(pdu);
    if (!call) {
        return {8, abortFor(Reason::FaultyPdu)};
    }
    if (!valid_) {
        return {10, abortFor(Reason::CrlEntry)};
    }
    if (!context_.sizesFit(call->calling)) {
        return refusal(11, InitiateError::PduSize);
    }
    if (!context_.servicesFit(call->calling)) {
        return refusal(12, InitiateError::ServiceUnsupported);
    }
    return enter(State::Called, {9, {}, *pdu});
}

Step ContextMachine::onAnswer(Kind kind, const std::optional<Pdu>& pdu) {
    if (kind == Kind::Accept && as<InitiateResponse>(pdu)) {
        return enter(State::Established, {13, {}, *pdu});
    }
    if (kind == Kind::Refuse && as<InitiateError>(pdu)) {
        return enter(State::NotEstablished, {14, {}, *pdu});
    }
    return abort(19, Reason::FaultyPdu);
}

Step ContextMachine::onTransfer(const Transfer& transfer, const std::optional<Pdu>& pdu) {
    const bool tooLong = std::ssize(transfer.pdu) > context_.receive;
    if (transfer.kind == Kind::Associate && as<InitiateRequest>(pdu)) {
        return abort(39, Reason::StateConflict);
    }
    if (transfer.kind == Kind::Request && as<Request>(pdu)) {
        return onRequest(*as<Request>(pdu), tooLong);
    }
    if (transfer.kind == Kind::Response && as<Response>(pdu)) {
        return onResponse(*as<Response>(pdu), tooLong);
    }
    return abort(42, Reason::FaultyPdu);
}

Step ContextMachine::onRequest(const Request& request, bool tooLong) {
    if (tooLong) {
        return abort(35, Reason::PduSize);
    }
    if (indicated_) {
        return abort(36, Reason::TooManyServices);
    }
    if ((context_.responder & bitOf(request.service)) == 0) {
        return abort(37, Reason::ServiceUnsupported);
    }
    indicated_ = request.service;
    return {34, {}, request};
}

Step ContextMachine::onResponse(const Response& response, bool tooLong) {
    if (tooLong) {
        return abort(48, Reason::PduSize);
    }
    if (!requested_) {
        return abort(49, Reason::StrayResponse);
    }
    if (response.service != requested_) {
        return abort(50, Reason::WrongService);
    }
    requested_.reset();
    return {47, {}, response};
}

} // namespace bw::fma7
