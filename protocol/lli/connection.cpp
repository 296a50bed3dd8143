// What a connection sends, and its timers.

#include "protocol/lli/connection.h"

#include "protocol/fdl/master.h"

#include <algorithm>

namespace bw::lli {

Connection::Connection(Entry entry, fdl::Master* master, const Wire& wire, int setupTicks, ConnectionUser& user,
                       FaultListener onFault)
    : Channel(std::move(entry), master, wire),
      user_(user),
      onFault_(std::move(onFault)),
      setupTicks_(setupTicks),
      partner_(configuredPartner()) {}

Connection::Phase Connection::phase() const {
    if (std::holds_alternative<Closed>(state_)) {
        return outbox_.empty() && !exchanging_ ? Phase::Closed : Phase::Closing;
    }
    return std::holds_alternative<Open>(state_) ? Phase::Open : Phase::Opening;
}

Counters Connection::counters() const {
    return phase() == Phase::Open ? std::get<Open>(state_).counters : Counters();
}

void Connection::enter(std::variant<Closed, Associating, Open> state) {
    state_ = std::move(state);
    ticksInState_ = 0;
    ++association_;
    std::erase_if(outbox_, [](const Outgoing& pdu) { return pdu.header != Header::Abort; });
}

void Connection::associate(ByteView data) {
    if (!isUsable() || !calls()) {
        user_.onAbort(Abort::of(isUsable() ? Reason::NotOursToOpen : Reason::CrlEntry));
        return;
    }
    enter(Associating{});
    partner_ = configuredPartner();
    Bytes body = encode(Context::of(entry()));
    append(body, data);
    post(Header::AssociateRequest, body);
}

void Connection::abort(const Abort& abort) {
    if (!std::holds_alternative<Closed>(state_)) {
        enter(Closed{});
        post(Header::Abort, encode(abort));
        user_.onAbort(abort);
    }
}

void Connection::close(const Abort& abort) {
    enter(Closed{});
    user_.onAbort(abort);
}

bool Connection::hasRoomForRequest() const {
    const int cyclicJobs = isSlave() ? 0 : 1;
    return counters().scc < (isCyclic(entry().type) ? cyclicJobs : entry().scc);
}

bool Connection::hasRoomToSend() const {
    return counters().sac < entry().sac;
}

void Connection::request(ByteView pdu) {
    ++open()->counters.scc;
    if (isCyclic(entry().type)) {
        if (std::ranges::equal(pdu, open()->job)) {
            return; // The slave already has this request.
        }
        open()->formerJob = std::exchange(open()->job, toBytes(pdu));
        open()->image.clear();
    }
    post(Header::Request, pdu);
}

void Connection::send(ByteView pdu, Priority priority) {
    ++open()->counters.sac;
    post(Header::Acknowledged, pdu, priority);
}

void Connection::respond(ByteView pdu) {
    post(Header::Response, pdu);
}

void Connection::post(Header header, ByteView body, Priority priority) {
    // High priority overtakes data, but nothing may overtake the opening or the closing.
    auto place = outbox_.end();
    while (priority == Priority::High && place != outbox_.begin() && std::prev(place)->priority == Priority::Low &&
           std::prev(place)->header != Header::AssociateResponse && std::prev(place)->header != Header::Abort) {
        --place;
    }
    outbox_.insert(place, {header, toBytes(body), priority, partner_, association_});
    if (const auto wake = std::exchange(sender_, std::nullopt)) {
        (*wake)({});
    }
}

std::optional<Connection::Outgoing> Connection::takeOutgoing() {
    if (outbox_.empty()) {
        return std::nullopt;
    }
    Outgoing pdu = std::move(outbox_.front());
    outbox_.pop_front();
    if (Open* state = open()) {
        state->counters.rcc -= pdu.header == Header::Response ? 1 : 0;
        state->counters.rac -= pdu.header == Header::Acknowledgement ? 1 : 0;
        state->sinceSent = isSlave() ? 0 : state->sinceSent;
    }
    return pdu;
}

void Connection::tick() {
    if (Open* state = open()) {
        supervise(*state);
        return;
    }
    ticksInState_ = phase() == Phase::Closed || setupTicks_ == 0 ? 0 : ticksInState_ + 1;
    if (ticksInState_ > setupTicks_ && phase() == Phase::Opening) {
        report(Fault::Code::OpeningTimer);
        abort(Abort::of(Reason::SetupTimer));
    } else if (ticksInState_ > setupTicks_) {
        report(Fault::Code::ClosingTimer);
        outbox_.clear();
        ticksInState_ = 0;
    }
}

void Connection::supervise(Open& open) {
    const int interval = ticksOf(entry().controlIntervalMs);
    if (interval == 0) {
        return;
    }
    ++open.sinceHeard;
    ++open.sinceSent;
    // On a cyclic connection the polls themselves are the sign of life.
    const bool sendsIdle = !isCyclic(entry().type);
    if (sendsIdle && !isSlave() && open.sinceSent > interval) {
        abort(Abort::of(Reason::SendTimer));
    } else if (open.sinceHeard > interval) {
        abort(Abort::of(Reason::ReceiveTimer));
    } else if (sendsIdle && open.sinceSent >= interval / wire()[Wire::IdlesPerInterval] && outbox_.empty()) {
        post(Header::Idle);
    }
}

bool Connection::wantsPoll() const {
    if (!outbox_.empty() || phase() == Phase::Opening) {
        return true;
    }
    const bool awaits = counters().scc > 0 || counters().sac > 0;
    return phase() == Phase::Open && (awaits || entry().type != Type::Msac);
}

Task<> Connection::exchange() {
    using enum fdl::Function;
    using enum fdl::Status;
    const Outgoing pdu = takeOutgoing().value_or(Outgoing{Header::Idle, {}, Priority::Low, partner_, -1});
    const bool isPoll = pdu.association < 0;
    const int association = isPoll ? association_ : pdu.association;
    const auto functions = isMasterSlave(entry().type) ? std::pair(SrdLow, SrdHigh) : std::pair(SdaLow, SdaHigh);
    exchanging_ = true;
    auto cycle = master()->request(requestTo(pdu.to, pdu.priority == Priority::Low ? functions.first : functions.second,
                                             isPoll ? Bytes() : encode(wire(), pdu.header, pdu.body)));
    const fdl::Confirmation reply = co_await cycle;
    exchanging_ = false;
    if (association != association_ || std::holds_alternative<Closed>(state_)) {
        co_return;
    }
    if (reply.status != OK && reply.status != NR && reply.status != DL && reply.status != DH) {
        const auto bySrd = isPoll ? Fault::Code::PollFailed : Fault::Code::SrdFailed;
        report(isMasterSlave(entry().type) ? bySrd : Fault::Code::SdaFailed, reasonOf(reply.status));
        // After these, the partner may still be there, and believe in the connection.
        const Abort failure{Abort::Layer::Fdl, reasonOf(reply.status)};
        if (reply.status == RR || reply.status == NA || reply.status == RDL || reply.status == RDH) {
            abort(failure);
        } else {
            close(failure);
        }
        co_return;
    }
    if (Open* state = open()) {
        state->sinceSent = isPoll ? state->sinceSent : 0;
        state->sinceHeard = isCyclic(entry().type) ? 0 : state->sinceHeard;
    }
    if (!reply.data.empty()) {
        receive(pdu.to, decodePdu(wire(), reply.data), reply.status == DH ? Priority::High : Priority::Low);
    }
    answerFromImage();
}

Task<> Connection::keepSending() {
    while (true) {
        Pending<> posted;
        sender_ = posted.resolver();
        co_await posted;
        // The caller of `post` has not returned yet, and must not get a confirmation before it has.
        auto turn = master()->sleep({});
        co_await turn;
        while (!outbox_.empty()) {
            co_await exchange();
        }
    }
}

} // namespace bw::lli
