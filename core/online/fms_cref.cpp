#include "core/online/fms_cref.h"

#include "core/base/text.h"
#include "core/fms/checks.h"
#include "core/fms/errors.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;

/// Whether Initiate may well work the next time: its first telegram is never repeated, and a partner that still
/// believes in an earlier connection aborts that one first.
bool isPassing(const fms::Failure& failure) {
    const auto* abort = std::get_if<lli::Abort>(&failure);
    return abort && (abort->is(lli::Reason::PduWhileClosed) || abort->is(lli::Reason::PduWhileOpen) ||
                     (abort->layer == lli::Abort::Layer::Fdl && abort->reason == lli::reasonOf(fdl::Status::NA)));
}

} // namespace

Result<Cref> Cref::of(const Online& online, int cref) {
    const RunningFms stack = online.link.fms();
    if (!stack || !stack->crl().find(cref)) {
        const auto refusal = stack ? fms::Refusal::NoSuchCref : fms::Refusal::NotRunning;
        return failure(explain(refusal, {.cref = cref}, nullptr).message);
    }
    return Cref(online, stack, *stack->crl().find(cref));
}

ByteOrder Cref::byteOrder() const {
    const Station* own = online_.link.planned(online_.link.address());
    return own ? own->fms.byteOrder : ByteOrder::MsbFirst;
}

const FmsObject* Cref::plannedObject(int index) const {
    const Station* partner =
        online_.link.project()->at(stack_->stateOf(entry_.cref).partner.value_or(entry_.remoteAddress));
    const FmsObject* object = partner ? partner->fms.object(index) : nullptr;
    return object && object->isUsable() ? object : nullptr;
}

Task<Result<Done>> Cref::prepare(Needs needs) const {
    constexpr int kTries = 3;
    const fms::Client client(*stack_, entry_.cref);
    fms::Outcome<> open;
    for (int tries = 0; tries < kTries && entry_.user == lli::User::Fms; ++tries) {
        open = co_await patiently(client.initiate());
        if (open || !isPassing(open.error()) || online_.stop.stop_requested()) {
            break;
        }
    }
    if (!open) {
        co_return explained(open.error());
    }
    while (isFull(needs) && !online_.stop.stop_requested()) {
        co_await online_.link.wait(1ms);
    }
    if (online_.stop.stop_requested()) {
        co_return failure(tr("Stopped."), Error::Kind::Cancelled);
    }
    co_return Done{};
}

bool Cref::isFull(Needs needs) const {
    const lli::Counters used = stack_->stateOf(entry_.cref).counters;
    return (needs == Needs::RoomToAsk && used.scc >= std::max(entry_.usesFdl() ? 1 : entry_.scc, 1)) ||
           (needs == Needs::RoomToSend && used.sac >= std::max(entry_.sac, 1));
}

std::unexpected<Error> Cref::explained(const fms::Failure& cause) const {
    Link& link = online_.link;
    if (online_.stop.stop_requested() || link.master().presence() == fdl::Master::Presence::Offline) {
        return link.interruption();
    }
    Error error = explain(cause, entry_, link.project());
    // Where the bus tells only that nobody is there, the project may know why.
    const auto* abort = std::get_if<lli::Abort>(&cause);
    if ((abort && abort->local) || std::holds_alternative<fms::Refusal>(cause)) {
        for (const Finding& finding : checkFms(*link.project())) {
            const bool ours = finding.station == link.address().value() && finding.cref == entry_.cref;
            const bool aimedAtUs = finding.station == entry_.remoteAddress && finding.rule.endsWith("-mismatch");
            if ((finding.severity == Severity::Error || finding.rule == "counter-zero") && (ours || aimedAtUs)) {
                error.message += ' ' + compose(tr("The project shows: %1"), finding.message);
                break;
            }
        }
    }
    return std::unexpected(error);
}

} // namespace bw::core
