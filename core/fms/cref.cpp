#include "core/fms/cref.h"

#include "core/base/text.h"
#include "core/compile/fms_checks.h"
#include "core/explain/fms_errors.h"
#include "core/fms/own_agent.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;

/// Whether Initiate may well work the next time: its first telegram is never repeated, and a partner that still
/// believes in an earlier connection aborts that one first.
bool isTransient(const fms::Failure& failure) {
    const auto* abort = std::get_if<lli::Abort>(&failure);
    return abort && (abort->is(lli::Reason::PduWhileClosed) || abort->is(lli::Reason::PduWhileOpen) ||
                     (abort->layer == lli::Abort::Layer::Fdl && abort->reason == lli::reasonOf(fdl::Status::NA)));
}

} // namespace

Cref::Cref(Online online, lli::Entry entry)
    : online_(std::move(online)),
      stack_(&OwnAgent::of(online_.link).agent.fms()),
      job_(OwnAgent::of(online_.link).jobs.use()),
      entry_(std::move(entry)) {}

Result<Cref> Cref::of(const Online& online, int cref) {
    OwnAgent& own = OwnAgent::of(online.link);
    const lli::Entry* entry = own.agent.fms().crl().find(cref);
    if (!own.standIns.isUsed() || !entry) {
        const auto refusal = own.standIns.isUsed() ? fms::Refusal::NoSuchCref : fms::Refusal::NotRunning;
        return failure(explain(refusal, {.cref = cref}, nullptr).message);
    }
    return Cref(online, *entry);
}

Task<bool> Cref::awaitOrAbort(std::function<bool()> isDone) const {
    constexpr auto kPatience = 30s; // so that nobody waits for ever where the entry has no job timer
    constexpr auto kAfterStop = 500ms;
    Link& link = online_.link;
    const auto limit = kPatience + std::chrono::milliseconds(std::max(entry_.jobTimerMs, 0));
    co_await link.until([&] { return isDone() || online_.stop.stop_requested(); }, limit);
    if (!isDone() && online_.stop.stop_requested()) {
        co_await link.until([&] { return isDone(); }, kAfterStop);
    }
    if (isDone()) {
        co_return true;
    }
    stack_->abort(entry_.cref);
    co_await link.until([&] { return isDone(); });
    co_return false;
}

ByteOrder Cref::byteOrder() const {
    const Station* own = online_.planned(online_.link.address());
    return own ? own->fms.byteOrder : ByteOrder::MsbFirst;
}

const FmsObject* Cref::plannedObject(const fms::Variable& variable) const {
    const Station* partner = online_.project()->at(stack_->stateOf(entry_.cref).partner.value_or(entry_.remoteAddress));
    if (!partner) {
        return nullptr;
    }
    const FmsStation& theirs = partner->fms;
    const auto end = std::ranges::find(theirs.crl.entries, entry_.remoteSap, &lli::Entry::localSap);
    const auto vfdOf = [](const FmsObject& object) { return object.description.vfd; };
    const int vfd =
        end != theirs.crl.entries.end() && std::ranges::count(theirs.objects, end->vfd, vfdOf) > 0 ? end->vfd : 0;
    const auto object = std::ranges::find_if(theirs.objects, [&](const FmsObject& it) {
        return (!theirs.crl.vfdPointers || vfdOf(it) == vfd) &&
               (variable.name.empty() ? it.description.index == variable.index : it.description.name == variable.name);
    });
    return object != theirs.objects.end() && object->isUsable() ? &*object : nullptr;
}

Task<Result<>> Cref::prepare(Kind kind) const {
    constexpr int kTries = 3;
    const fms::Client client(*stack_, entry_.cref);
    fms::Outcome<> open;
    for (int tries = 0; tries < kTries && entry_.user == lli::User::Fms; ++tries) {
        open = co_await supervised(client.initiate());
        if (open || !isTransient(open.error()) || online_.stop.stop_requested()) {
            break;
        }
    }
    if (!open) {
        co_return explained(open.error());
    }
    if (isFull(kind)) {
        co_await online_.link.until([&] { return !isFull(kind) || online_.stop.stop_requested(); });
    }
    if (online_.stop.stop_requested()) {
        co_return cancelled();
    }
    co_return {};
}

bool Cref::isFull(Kind kind) const {
    const lli::Counters used = stack_->stateOf(entry_.cref).counters;
    return (kind == Kind::Confirmed && used.scc >= std::max(entry_.usesFdl() ? 1 : entry_.scc, 1)) ||
           (kind == Kind::Unconfirmed && used.sac >= std::max(entry_.sac, 1));
}

std::unexpected<Error> Cref::explained(const fms::Failure& cause) const {
    const Link& link = online_.link;
    if (online_.isInterrupted()) {
        return link.interruption();
    }
    Error error = explain(cause, entry_, online_.project());
    // Where the bus tells only that nobody is there, the project may know why.
    const auto* abort = std::get_if<lli::Abort>(&cause);
    if ((abort && abort->local) || std::holds_alternative<fms::Refusal>(cause)) {
        for (const Finding& finding : checkFms(*online_.project())) {
            const bool ours = finding.station == link.address().value() && finding.cref == entry_.cref;
            const bool aimedAtUs =
                finding.station == entry_.remoteAddress && finding.rule.isAbout(RuleTopic::FmsMismatch);
            if ((finding.severity == Severity::Error || finding.rule == Rule::CounterZero) && (ours || aimedAtUs)) {
                error.message += ' ' + compose(tr("The project shows: %1"), finding.message);
                break;
            }
        }
    }
    return std::unexpected(error);
}

} // namespace bw::core
