#include "protocol/fma7/connection.h"

#include "protocol/base/overloaded.h"

namespace bw::fma7 {

using Transfer = ContextMachine::Transfer;

Connection::Connection(fdl::Responder& responder, fdl::Master* master, const lli::Entry& entry, int setupTimeMs,
                       Server server, const lli::Wire& wire)
    : machine_(entry, wire),
      server_(std::move(server)),
      layer_(responder, master, setupTimeMs, wire),
      lli_(layer_.add(entry, *this)) {}

Pending<Outcome> Connection::submit(const Pdu& pdu) {
    Pending<Outcome> outcome;
    waiting_.push_back(outcome.resolver());
    ticksWaited_ = 0;
    follow(machine_.fromUser(pdu));
    return outcome;
}

void Connection::abort(const lli::Abort& abort) {
    follow(machine_.fromUser(abort));
    abortedBy(abort);
}

void Connection::abortedBy(const lli::Abort& abort) {
    lastAbort_ = abort;
    finish(std::unexpected(abort));
}

void Connection::tick() {
    layer_.tick();
    const int limit = lli::ticksOf(lli_.entry().jobTimerMs);
    ticksWaited_ = waiting_.empty() || limit == 0 ? 0 : ticksWaited_ + 1;
    if (ticksWaited_ > limit) {
        follow(machine_.fromUser(lli::Abort()));
        finish(std::unexpected(Timeout{}));
    }
}

auto Connection::onCall(ByteView data) -> std::variant<Answer, lli::Abort> {
    auto step = machine_.fromLli(Transfer{Kind::Associate, toBytes(data)});
    if (!step.down) {
        step = machine_.fromUser(InitiateResponse{}); // whoever passes the context test may manage us
    }
    if (const auto* transfer = std::get_if<Transfer>(&*step.down)) {
        return Answer{transfer->kind == Kind::Accept, transfer->pdu};
    }
    lli::Abort refusal = std::get<lli::Abort>(*step.down);
    if (step.up) { // We had a call of our own under way.
        finish(std::unexpected(refusal));
    }
    return refusal;
}

void Connection::onAnswer(const Answer& answer, bool ours) {
    if (!ours) {
        receive(answer.accepted ? Kind::Accept : Kind::Refuse, answer.data);
    }
}

void Connection::receive(Kind kind, ByteView pdu) {
    follow(machine_.fromLli(Transfer{kind, toBytes(pdu)}));
}

void Connection::follow(const ContextMachine::Step& step) {
    if (step.down) {
        send(*step.down);
    }
    if (step.up) {
        std::visit(
            Overloaded{[this](const Pdu& pdu) { deliver(pdu); }, [this](const lli::Abort& abort) { abortedBy(abort); }},
            *step.up);
    }
}

void Connection::send(const ContextMachine::LliPrimitive& primitive) {
    const auto* transfer = std::get_if<Transfer>(&primitive);
    if (!transfer) {
        lli_.abort(std::get<lli::Abort>(primitive));
    } else if (transfer->kind == Kind::Associate) {
        lli_.associate(transfer->pdu);
    } else if (transfer->kind == Kind::Request) {
        lli_.request(transfer->pdu);
    } else {
        lli_.respond(transfer->pdu);
    }
}

void Connection::deliver(const Pdu& pdu) {
    std::visit(
        Overloaded{
            [this](const Request& request) { follow(machine_.fromUser(Response{request.service, server_(request)})); },
            [this](const Response& response) {
                finish(response.result ? Outcome(*response.result) : std::unexpected(response.result.error()));
            },
            [this](const InitiateError& error) { finish(std::unexpected(error)); },
            [this](const auto&) { finish(Outcome()); },
        },
        pdu);
}

void Connection::finish(const Outcome& outcome) {
    for (const auto& resolve : std::exchange(waiting_, {})) {
        resolve(outcome);
    }
}

} // namespace bw::fma7
