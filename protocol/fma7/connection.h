#pragma once

#include "protocol/fma7/context_machine.h"
#include "protocol/lli/layer.h"

namespace bw::fma7 {

/// We have aborted, as the answer took longer than the entry's job timer allows.
struct Timeout {
    bool operator==(const Timeout&) const = default;
};

using Failure = std::variant<lli::Abort, InitiateError, Error, Timeout>;
using Outcome = std::expected<Answer, Failure>;

/// Either end of a management connection: it runs the ContextMachine on top of LLI. It has its own lli::Layer, so that
/// it stays open while the rest of the CRL is replaced.
class Connection final : private lli::ConnectionUser {
public:
    using Server = std::function<Checked<fma7::Answer>(const Request&)>;

    /// `master` is null on a passive station.
    Connection(fdl::Responder& responder, fdl::Master* master, const lli::Entry& entry, int setupTimeMs, Server server,
               const lli::Wire& wire = {});

    const lli::Connection& lli() const { return lli_; }
    /// Returns the abort that last closed the connection.
    const lli::Abort& lastAbort() const { return lastAbort_; }

    /// Only one `initiate` or `request` may be outstanding. A second is a user error and aborts the connection.
    Pending<Outcome> initiate() { return submit(InitiateRequest{}); }
    Pending<Outcome> request(const Request& request) { return submit(request); }
    void abort(const lli::Abort& abort = {});

    /// Advances the timers. Call it every 10 ms.
    void tick();

private:
    using Kind = ContextMachine::Transfer::Kind;

    std::variant<Answer, lli::Abort> onCall(ByteView data) override;
    void onAnswer(const Answer& answer, bool ours) override;
    void onRequest(ByteView pdu) override { receive(Kind::Request, pdu); }
    void onResponse(ByteView pdu) override { receive(Kind::Response, pdu); }
    void onIndication(ByteView pdu, lli::Priority /*priority*/) override { receive(Kind::Unconfirmed, pdu); }
    void onAcknowledged(lli::Priority /*priority*/) override { receive(Kind::Unconfirmed, {}); }
    void onAbort(const lli::Abort& abort) override { follow(machine_.fromLli(abort)); }
    Bytes refresh() override { return {}; }

    Pending<Outcome> submit(const Pdu& pdu);
    void receive(Kind kind, ByteView pdu);
    void follow(const ContextMachine::Step& step);
    void send(const ContextMachine::LliPrimitive& primitive);
    void deliver(const Pdu& pdu);
    void abortedBy(const lli::Abort& abort);
    void finish(const Outcome& outcome);

    ContextMachine machine_;
    Server server_;
    lli::Layer layer_;
    lli::Connection& lli_;
    std::vector<Pending<Outcome>::Resolver> waiting_;
    lli::Abort lastAbort_;
    int ticksWaited_ = 0;
};

} // namespace bw::fma7
