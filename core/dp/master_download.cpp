// Loading a project into a class-1 master: see other_masters.h.
#include "core/base/text.h"
#include "core/dp/master_visit.h"
#include "core/dp/other_masters.h"

#include <algorithm>

namespace bw::core {
namespace {

Task<Result<Done>> loadSlaves(MasterVisit& visit, const MasterSets& wanted, const std::vector<dp::SlaveSet>& old) {
    std::map<Address, Bytes> areas;
    for (const dp::SlaveSet& slave : old) {
        areas[slave.address] = Bytes(2); // a length of zero deletes it
    }
    for (const dp::SlaveSet& slave : wanted.slaves) {
        areas[slave.address] = encode(slave);
    }
    for (const auto& [slave, content] : areas) {
        const auto written = co_await visit.explained(visit.requester().writeArea(slave.value(), content));
        if (!written) {
            co_return failure(compose(tr("At slave %1: %2"), slave, written.error().message), written.error().kind);
        }
    }
    const auto stored = co_await visit.slaveSets();
    if (!stored) {
        co_return std::unexpected(stored.error());
    }
    const auto [theirs, ours] = std::ranges::mismatch(*stored, wanted.slaves);
    if (theirs != stored->end() || ours != wanted.slaves.end()) {
        co_return failure(compose(tr("What %1 has for slave %2 is not what was sent."), visit.label(),
                                  ours != wanted.slaves.end() ? ours->address : theirs->address),
                          Error::Kind::Refused);
    }
    co_return Done{};
}

Task<Result<Done>> loadBus(MasterVisit& visit, const dp::BusSet& wanted, bool byBroadcast) {
    dp::MasterRequester& requester = visit.requester();
    auto step = co_await visit.explained(requester.writeArea(dp::kBusArea, encode(wanted)));
    if (step && byBroadcast) {
        dp::MasterRequester everybody(visit.online().link.master(), kBroadcast);
        step = co_await visit.explained(everybody.activateByBroadcast(dp::kBusArea));
    } else if (step) {
        step = co_await visit.explained(requester.activate(dp::kBusArea, dp::kActivateBus));
    }
    if (!step) {
        co_return std::unexpected(step.error());
    }
    const auto stored = co_await visit.busSet();
    if (stored && encode(*stored) != encode(wanted)) {
        co_return failure(compose(tr("%1 has other bus parameters than were sent."), visit.label()),
                          Error::Kind::Refused);
    }
    co_return stored ? Result<Done>() : std::unexpected(stored.error());
}

/// We cannot make it, but it still holds for a slave with the same modules.
void keepVendorData(std::vector<dp::SlaveSet>& wanted, const std::vector<dp::SlaveSet>& old) {
    for (dp::SlaveSet& slave : wanted) {
        const auto before = std::ranges::find(old, slave.address, &dp::SlaveSet::address);
        if (before != old.end() && before->cfg == slave.cfg) {
            slave.type = before->type;
            slave.addressTable = before->addressTable;
            slave.userData = before->userData;
        }
    }
}

Result<Done> checkLine(Link& link, const fdl::Parameters& wanted) {
    if (wanted.rate != link.master().parameters().rate) {
        return failure(compose(
            tr("The project has %1, and the bus runs at %2. Nothing was changed, as we would lose the master halfway."),
            wanted.rate, link.master().parameters().rate));
    }
    if (wanted.slotTime < link.neededSlotTime() || wanted.highestStation < link.address()) {
        return failure(
            compose(tr("With the project's bus parameters we could not stay in the ring, so nothing was changed. "
                       "We need a slot time of %1, and a highest master address of %2."),
                    bitsText(link.neededSlotTime(), wanted.rate), link.address()));
    }
    return Done{};
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<Findings>> download(MasterVisit& visit, MasterSets wanted, bool byBroadcast) {
    if (const auto fits = checkLine(visit.online().link, wanted.bus.layer2); !fits) {
        co_return std::unexpected(fits.error());
    }
    const auto before = co_await visit.status();
    if (!before) {
        co_return std::unexpected(before.error());
    }
    const auto old = co_await visit.slaveSets();
    if (!old) {
        co_return std::unexpected(old.error());
    }
    const auto oldBus = co_await visit.busSet();
    if (oldBus) { // a master that was never loaded has none
        wanted.bus.userData = oldBus->userData;
    }
    keepVendorData(wanted.slaves, *old);
    auto step = co_await visit.changeMode(dp::Mode::Stop);
    if (!step) {
        co_return std::unexpected(step.error());
    }
    step = co_await loadSlaves(visit, wanted, *old);
    if (step) {
        step = co_await loadBus(visit, wanted.bus, byBroadcast);
    }
    if (!step) {
        co_return failure(
            compose(tr("%1 The master stays in Stop, and may hold a part of the project. Download it again."),
                    step.error().message),
            Error::Kind::Refused);
    }
    const int address = visit.address().value();
    Findings findings{{Severity::Note,
                       "downloaded",
                       compose(tr("%1 has the project's bus parameters and %2; all were read back and found the same."),
                               visit.label(), counted(std::ssize(wanted.slaves), tr("%1 slave"), tr("%1 slaves"))),
                       {},
                       address}};
    step = co_await visit.changeMode(before->mode);
    if (!step) {
        findings.push_back({Severity::Error, "mode-not-restored", step.error().message,
                            compose(tr("It is not back in %1."), textOf(before->mode)), address});
    }
    co_return findings;
}

} // namespace

Result<Change<Findings>> downloadProject(Address master, const Project& project, bool byBroadcast) {
    const auto planned = dpMasterOf(project, master.value());
    if (!planned) {
        return std::unexpected(planned.error());
    }
    Project moved = project;
    moved.setAddress((*planned)->id, master.value());
    const Station& station = *moved.find((*planned)->id);
    const Compiled compiled = compile(moved);
    if (const auto runnable = checkRunnable(moved, compiled, station); !runnable) {
        return std::unexpected(runnable.error());
    }
    const MasterSets sets = setsOf(moved, compiled, station);
    const MasterVisit::Job<Findings> job = [=](MasterVisit& visit) { return download(visit, sets, byBroadcast); };
    return Change<Findings>{
        compose(tr("%1 will stop, with all outputs at zero. It will lose its present configuration, get the project's "
                   "bus parameters and %2, and then return to its mode."),
                station.label(), counted(std::ssize(sets.slaves), tr("%1 slave"), tr("%1 slaves"))),
        [=](const Online& online) { return MasterVisit::run(online, master, job); }};
}

} // namespace bw::core
