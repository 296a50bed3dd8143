#include "core/fma7/management_client.h"

#include "core/base/text.h"
#include "core/explain/fma7_errors.h"
#include "core/fms/own_agent.h"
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

QString ManagementClient::label() const {
    return isLocal() ? tr("Our own station") : online_.labelOf(station_);
}

Task<Result<>> ManagementClient::open() {
    BW_CO_TRY_VALUE(turn_, co_await online_.link.awaitTurnToManage(online_.stop));
    if (isLocal()) {
        co_return {};
    }
    BW_CO_TRY(co_await online_.link.enter(online_.stop));
    BW_CO_TRY(co_await findOutKind());
    co_return co_await connect();
}

Task<Result<>> ManagementClient::findOutKind() {
    constexpr int kTries = 3;
    Link& link = online_.link;
    fdl::Confirmation status;
    for (int tries = 0; tries < kTries && status.status == fdl::Status::NA; ++tries) {
        auto cycle = link.master().request({station_, fdl::Function::FdlStatus});
        status = co_await cycle;
    }
    if (status.status == fdl::Status::NA || status.status == fdl::Status::DS) {
        co_return online_.unanswered(station_, status.status);
    }
    isMaster_ = status.stationType != fdl::StationType::Slave;
    co_return {};
}

Task<Result<>> ManagementClient::connect() {
    constexpr int kTries = 6;
    fma7::Agent& agent = OwnAgent::of(online_.link).agent;
    auto entry = agent.entryFor(station_, isMaster_ ? lli::Type::Mmac : lli::Type::Msac);
    fma7::Outcome opened;
    for (int tries = 0; entry && tries < kTries; ++tries) {
        connection_ = agent.call(*entry);
        opened = co_await outcomeOf(connection_->initiate());
        if (opened) {
            co_return {};
        }
        const auto* abort = std::get_if<lli::Abort>(&opened.error());
        // A responder that still believes in our last connection aborts that one first.
        const bool isTransient =
            isFdl(abort, fdl::Status::NA) ||
            (abort && (abort->is(lli::Reason::PduWhileClosed) || abort->is(lli::Reason::PduWhileOpen)));
        const bool triesAsSlave = isFdl(abort, fdl::Status::RS) && entry->type == lli::Type::Mmac;
        if (online_.stop.stop_requested() || !(isTransient || triesAsSlave || adapt(*entry, opened.error()))) {
            break;
        }
        co_await close();
        entry = triesAsSlave ? agent.entryFor(station_, lli::Type::Msac)
                             : entry; // a master may have either (EN 50170-7-2, figure 3)
    }
    if (!entry) {
        co_return failure(tr("Our own CRL leaves no SAP free for a management connection. Stop the FMS monitor."));
    }
    co_return explained(opened.error(), std::nullopt);
}

Task<> ManagementClient::close() {
    if (connection_) {
        connection_->abort();
        co_await online_.link.until([this] { return connection_->lli().phase() == Phase::Closed; });
        connection_.reset();
    }
}

// Through the link, so that a job never goes on from within the connection, which it may be about to drop.
Task<fma7::Outcome> ManagementClient::outcomeOf(Pending<fma7::Outcome> pending) const {
    co_await online_.link.until([&] { return pending.done(); });
    co_return pending.result();
}

Task<fma7::Outcome> ManagementClient::send(fma7::Request request) {
    if (isLocal()) {
        const auto answer = OwnAgent::of(online_.link).agent.serve(request);
        co_return answer ? fma7::Outcome(*answer) : std::unexpected(answer.error());
    }
    if ((connection_->lli().entry().client & bitOf(request.service)) == 0) {
        co_return std::unexpected(fma7::Error{fma7::Fault::AccessUnsupported});
    }
    if (connection_->lli().phase() != Phase::Open) {
        co_return std::unexpected(connection_->lastAbort());
    }
    co_return co_await outcomeOf(connection_->request(request));
}

Task<Result<fma7::Answer>> ManagementClient::request(fma7::Request request) {
    const fma7::Outcome outcome = co_await send(request);
    co_return outcome ? Result<fma7::Answer>(*outcome) : explained(outcome.error(), request);
}

Task<Result<std::optional<fma7::Answer>>> ManagementClient::requestIfOffered(fma7::Request request) {
    if (online_.stop.stop_requested()) {
        co_return cancelled();
    }
    const fma7::Outcome outcome = co_await send(request);
    if (!outcome && !std::holds_alternative<fma7::Error>(outcome.error())) {
        co_return explained(outcome.error(), request);
    }
    co_return outcome ? std::optional(*outcome) : std::nullopt;
}

std::unexpected<Error> ManagementClient::explained(const fma7::Failure& cause,
                                                   const std::optional<fma7::Request>& request) const {
    if (!isLocal() && online_.link.isOffline()) {
        return online_.link.interruption();
    }
    return std::unexpected(explain(cause, label(), request));
}

std::unexpected<Error> ManagementClient::malformed(const QString& what, ByteView data) const {
    return failure(compose(tr("%1 gives %2 that is not packed as the standard says: %3."), label(), what, data),
                   Error::Kind::Refused);
}

} // namespace bw::core
