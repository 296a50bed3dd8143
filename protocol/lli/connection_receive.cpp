// What a connection does with what arrives.

#include "protocol/fdl/master.h"
#include "protocol/lli/connection.h"

namespace bw::lli {
namespace {

/// Returns the invoke ID, the only part of the user's PDU that LLI reads. FMS and FMA7 both have it in the second
/// octet.
std::optional<int> invokeIdOf(ByteView pdu) {
    return pdu.size() < 2 ? std::nullopt : std::optional<int>(pdu[1]);
}

} // namespace

std::optional<fdl::Service> Connection::service() const {
    if (!isMasterSlave(entry().type)) {
        return fdl::Service::Sda;
    }
    return isSlave() ? std::optional(fdl::Service::Srd) : std::nullopt;
}

Channel::Claim Connection::claim(Endpoint from) const {
    if (!std::holds_alternative<Closed>(state_)) {
        return from == partner_ ? Claim::Partner : Claim::None;
    }
    if (entry().attribute == Attribute::Initiator || !entry().admits(from.address, from.sap)) {
        return Claim::None;
    }
    return from == partner_ ? Claim::Partner : Claim::Anybody;
}

fdl::Reply Connection::serve(const fdl::Frame& frame) {
    const Endpoint from = Endpoint::sourceOf(frame);
    const auto received = decodePdu(wire(), frame.data);
    fdl::Reply reply{fdl::Status::OK};
    if (isSlave()) {
        // The reply was queued before this frame came. PDUs left from another association must not go to this sender.
        const bool isCall = received && received->header == Header::AssociateRequest;
        if (isCall || from != partner_) {
            outbox_.clear();
        }
        if (const auto pdu = takeOutgoing()) {
            reply = {pdu->priority == Priority::High ? fdl::Status::DH : fdl::Status::DL,
                     encode(wire(), pdu->header, pdu->body)};
        } else if (open() && isCyclic(entry().type) && frame.data.empty()) {
            const Bytes fresh = user_.refresh();
            reply = fresh.empty() ? reply : fdl::Reply::withData(encode(wire(), Header::Response, fresh));
        } else if (phase() == Phase::Closed && frame.data.empty()) {
            // This slave was switched off and on. Without an abort, its master would poll it for ever.
            reply = fdl::Reply::withData(encode(wire(), Header::Abort, encode(Abort::of(Reason::PduWhileClosed))));
        }
        if (open() && isCyclic(entry().type)) {
            open()->sinceHeard = 0;
        }
    }
    if (!frame.data.empty()) {
        receive(from, received, isHighPriority(frame.control.function()) ? Priority::High : Priority::Low);
    }
    return reply;
}

void Connection::receive(Endpoint from, const std::optional<Pdu>& pdu, Priority priority) {
    if (!pdu) {
        abort(Abort::of(Reason::FaultyPdu)); // A closed connection drops it silently.
        return;
    }
    const auto& [header, body] = *pdu;
    const bool closed = std::holds_alternative<Closed>(state_);
    if (header == Header::Abort) {
        if (!closed) {
            close(decodeAbort(body).value_or(Abort::of(Reason::FaultyPdu)));
        }
    } else if (open()) {
        receiveOpen(header, body, priority);
    } else if (header == Header::AssociateRequest && service()) {
        onCall(from, body);
    } else if (!closed) {
        receiveOpening(header, body);
    } else if (outbox_.empty()) {
        enter(Closed{});
        partner_ = from;
        post(Header::Abort, encode(Abort::of(Reason::PduWhileClosed)));
    }
}

void Connection::onCall(Endpoint from, ByteView body) {
    // When two masters call each other at once, the call of the lower address counts.
    const bool conflict = phase() == Phase::Opening;
    const auto theirs = decodeContext(body);
    if (!theirs || (conflict && master()->address().value() < from.address)) {
        return;
    }
    enter(Associating{});
    partner_ = from;
    const Context ours = Context::of(entry());
    if (!ours.fits(*theirs)) {
        abort(Abort::of(Reason::Context, encode(ours)));
        return;
    }
    const auto verdict = user_.onCall(body.subspan(Context::kLength));
    if (const auto* refusal = std::get_if<Abort>(&verdict)) {
        abort(*refusal);
        return;
    }
    const auto& answer = std::get<ConnectionUser::Answer>(verdict);
    if (answer.accepted) {
        enter(Open{});
    } else {
        enter(Closed{});
    }
    post(answer.accepted ? Header::AssociateResponse : Header::AssociateRefusal, answer.data);
    user_.onAnswer(answer, true);
}

void Connection::receiveOpening(Header header, ByteView body) {
    if (header == Header::AssociateResponse) {
        enter(Open{});
        user_.onAnswer({true, toBytes(body)}, false);
    } else if (header == Header::AssociateRefusal) {
        enter(Closed{});
        user_.onAnswer({false, toBytes(body)}, false);
    } else {
        abort(Abort::of(Reason::PduWhileClosed));
    }
}

std::optional<Reason> Connection::reasonToRefuse(Header header, Priority priority) const {
    const Counters now = counters();
    const auto when = [](bool wrong, Reason reason) { return wrong ? std::optional(reason) : std::nullopt; };
    const int cyclicJobs = isSlave() ? 1 : 0;
    switch (header) {
    case Header::Acknowledged: return when(now.rac >= entry().rac, Reason::TooManyServices);
    case Header::Acknowledgement: return when(now.sac == 0, Reason::StrayAcknowledgement);
    case Header::Request:
        if (now.rcc >= (isCyclic(entry().type) ? cyclicJobs : entry().rcc)) {
            return Reason::TooManyServices;
        }
        [[fallthrough]];
    case Header::Response:
    case Header::Idle: return when(priority == Priority::High, Reason::Priority);
    case Header::AssociateRequest:
    case Header::AssociateResponse:
    case Header::AssociateRefusal:
    case Header::Unconfirmed: return Reason::PduWhileOpen;
    default: return Reason::FaultyPdu;
    }
}

void Connection::receiveOpen(Header header, ByteView body, Priority priority) {
    Counters& counters = open()->counters;
    open()->sinceHeard = 0;
    if (const auto reason = reasonToRefuse(header, priority)) {
        abort(Abort::of(*reason));
    } else if (header == Header::Request) {
        ++counters.rcc;
        user_.onRequest(body);
    } else if (header == Header::Response) {
        onResponse(body);
    } else if (header == Header::Acknowledged) {
        ++counters.rac;
        post(Header::Acknowledgement, {}, priority);
        user_.onIndication(body, priority);
    } else if (header == Header::Acknowledgement) {
        --counters.sac;
        user_.onAcknowledged(priority);
    }
}

void Connection::onResponse(ByteView pdu) {
    if (!invokeIdOf(pdu)) {
        abort(Abort::of(Reason::FaultyPdu));
    } else if (isCyclic(entry().type) && !isSlave()) {
        // The previous job is answered one last time. A Reject has an ID of its own.
        if (invokeIdOf(pdu) != invokeIdOf(open()->formerJob) || invokeIdOf(pdu) == invokeIdOf(open()->job)) {
            open()->image = toBytes(pdu);
        }
    } else if (open()->counters.scc == 0) {
        abort(Abort::of(Reason::InvokeId));
    } else {
        --open()->counters.scc;
        user_.onResponse(pdu);
    }
}

void Connection::answerFromImage() {
    if (Open* state = open(); state && state->counters.scc > 0 && !state->image.empty()) {
        state->counters.scc = 0;
        user_.onResponse(Bytes(state->image)); // a copy, as the user may start the next job
    }
}

} // namespace bw::lli
