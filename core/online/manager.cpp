#include "core/online/manager.h"

#include "core/base/text.h"
#include "core/fma7/errors.h"
#include "protocol/fma7/agent.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using Phase = lli::Connection::Phase;

bool isFdl(const lli::Abort* abort, fdl::Status status) {
    return abort && abort->layer == lli::Abort::Layer::Fdl && abort->reason == lli::reasonOf(status);
}

/// The standard leaves most of a responder's entry to its maker, and has a refusal tell them. False if this one tells
/// nothing new.
bool adapt(lli::Entry& entry, const fma7::Failure& failure) {
    const lli::Entry before = entry;
    const auto* abort = std::get_if<lli::Abort>(&failure);
    if (const auto* refusal = std::get_if<fma7::InitiateError>(&failure)) {
        entry.pduSend = std::min(refusal->called.receive, lli::kLongestPdu);
        entry.client = refusal->called.responder & lli::kManagementServices;
        entry.server = refusal->called.requester & lli::kManagementServices;
    } else if (const auto theirs =
                   abort && abort->is(lli::Reason::Context) ? lli::decodeContext(abort->detail) : std::nullopt) {
        constexpr std::uint32_t kMostTicks = std::numeric_limits<int>::max() / lli::kTickMs;
        entry.rcc = theirs->scc;
        entry.rac = theirs->sac;
        entry.controlIntervalMs = static_cast<int>(std::min(theirs->intervalTicks, kMostTicks)) * lli::kTickMs;
    }
    return entry != before;
}

} // namespace

QString Manager::label() const {
    return isLocal() ? tr("Our own station") : labelOf(station_.value(), online_.link.project());
}

Task<Result<Done>> Manager::open() {
    Link& link = online_.link;
    turn_ = co_await link.awaitTurnToManage(online_.stop);
    if (online_.stop.stop_requested()) {
        co_return failure(tr("Stopped."), Error::Kind::Cancelled);
    }
    if (isLocal()) {
        co_return Done{};
    }
    Result<Done> going = co_await link.enter(online_.stop);
    if (going) {
        going = co_await findOutKind();
    }
    if (going) {
        going = co_await connect();
    }
    co_return going;
}

Task<Result<Done>> Manager::findOutKind() {
    constexpr int kTries = 3;
    Link& link = online_.link;
    fdl::Confirmation status;
    for (int tries = 0; tries < kTries && status.status == fdl::Status::NA; ++tries) {
        auto cycle = link.master().request({station_, fdl::Function::FdlStatus});
        status = co_await cycle;
    }
    if (status.status == fdl::Status::NA || status.status == fdl::Status::DS) {
        co_return link.explain({station_, {}, status.status == fdl::Status::NA ? dp::Status::NA : dp::Status::DS});
    }
    isMaster_ = status.stationType != fdl::StationType::Slave;
    co_return Done{};
}

Task<Result<Done>> Manager::connect() {
    constexpr int kTries = 6;
    fma7::Agent& agent = online_.link.agent();
    auto entry = agent.entryFor(station_, isMaster_ ? lli::Type::Mmac : lli::Type::Msac);
    fma7::Outcome opened;
    for (int tries = 0; entry && tries < kTries; ++tries) {
        connection_ = agent.call(*entry);
        opened = co_await await(connection_->initiate());
        if (opened) {
            co_return Done{};
        }
        const auto* abort = std::get_if<lli::Abort>(&opened.error());
        // A responder that still believes in our last connection aborts that one first.
        const bool isPassing =
            isFdl(abort, fdl::Status::NA) ||
            (abort && (abort->is(lli::Reason::PduWhileClosed) || abort->is(lli::Reason::PduWhileOpen)));
        const bool triesAsSlave = isFdl(abort, fdl::Status::RS) && entry->type == lli::Type::Mmac;
        if (online_.stop.stop_requested() || !(isPassing || triesAsSlave || adapt(*entry, opened.error()))) {
            break;
        }
        co_await close();
        entry = triesAsSlave ? agent.entryFor(station_, lli::Type::Msac) : entry; // figure 3 lets a master have either
    }
    if (!entry) {
        co_return failure(tr("Our own CRL leaves no SAP free for a management connection. Stop the FMS monitor."));
    }
    co_return explained(opened.error(), std::nullopt);
}

Task<> Manager::close() {
    if (connection_) {
        connection_->abort();
        while (connection_->lli().phase() != Phase::Closed) {
            co_await online_.link.wait(250us);
        }
        connection_.reset();
    }
    co_return Done{};
}

// By the clock, so that a job never goes on from within the connection, which it may be about to drop.
Task<fma7::Outcome> Manager::await(Pending<fma7::Outcome> pending) const {
    do {
        co_await online_.link.wait(250us);
    } while (!pending.done());
    co_return pending.result();
}

Task<fma7::Outcome> Manager::ask(fma7::Request request) {
    if (isLocal()) {
        const auto answer = online_.link.agent().serve(request);
        co_return answer ? fma7::Outcome(*answer) : std::unexpected(answer.error());
    }
    if ((connection_->lli().entry().client & bitOf(request.service)) == 0) {
        co_return std::unexpected(fma7::Error{fma7::Fault::AccessUnsupported});
    }
    if (connection_->lli().phase() != Phase::Open) {
        co_return std::unexpected(connection_->lastAbort());
    }
    co_return co_await await(connection_->request(request));
}

Task<Result<fma7::Answer>> Manager::need(fma7::Request request) {
    const fma7::Outcome outcome = co_await ask(request);
    co_return outcome ? Result<fma7::Answer>(*outcome) : explained(outcome.error(), request);
}

Task<Result<std::optional<fma7::Answer>>> Manager::wish(fma7::Request request) {
    if (online_.stop.stop_requested()) {
        co_return failure(tr("Stopped."), Error::Kind::Cancelled);
    }
    const fma7::Outcome outcome = co_await ask(request);
    if (!outcome && !std::holds_alternative<fma7::Error>(outcome.error())) {
        co_return explained(outcome.error(), request);
    }
    co_return outcome ? std::optional(*outcome) : std::nullopt;
}

std::unexpected<Error> Manager::explained(const fma7::Failure& cause,
                                          const std::optional<fma7::Request>& request) const {
    if (!isLocal() && online_.link.master().presence() == fdl::Master::Presence::Offline) {
        return online_.link.interruption();
    }
    return std::unexpected(explain(cause, label(), request));
}

std::unexpected<Error> Manager::malformed(const QString& what, ByteView data) const {
    return failure(compose(tr("%1 gives %2 that is not packed as the standard says: %3."), label(), what, data),
                   Error::Kind::Refused);
}

} // namespace bw::core
