#include "core/fms/stand_in.h"

#include "core/compile/fms_setup.h"
#include "core/fms/own_agent.h"
#include "protocol/fma7/agent.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;

} // namespace

const Station* defaultFmsStation(const Project& project, std::optional<int> cref) {
    const auto stations = project.byAddress();
    const auto found = std::ranges::find_if(stations, [&](const Station* station) {
        return station->isMaster() &&
               (cref ? station->fms.crl.find(*cref) != nullptr : !station->fms.crl.entries.empty());
    });
    return found == stations.end() ? nullptr : *found;
}

FmsSnapshot snapshotOf(fms::Stack& stack) {
    FmsSnapshot snapshot{stack.crl()};
    for (const lli::Entry& entry : stack.crl().entries) {
        snapshot.states[entry.cref] = stack.stateOf(entry.cref);
    }
    for (const auto& [vfd, directory] : stack.directories()) {
        for (const auto& [index, item] : directory.items()) {
            snapshot.values.try_emplace(index, item.value);
        }
    }
    return snapshot;
}

StandIn::StandIn(Link& link) : link_(&link), use_(OwnAgent::of(link).standIns.use()) {}

fms::Stack& StandIn::stack() const {
    return OwnAgent::of(*link_).agent.fms();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<StandIn>> StandIn::start(Online online, std::function<void(const FmsNews&)> listener) {
    Link& link = online.link;
    const Station* station = online.planned(link.address());
    if (!station || !station->isMaster() || station->fms.crl.entries.empty()) {
        co_return failure(
            compose(tr("FMS needs a project with a master at our own address, %1, that has a CRL."), link.address()));
    }
    BW_CO_TRY(co_await link.enter(online.stop));
    OwnAgent& own = OwnAgent::of(link);
    // The one before may still be closing its connections.
    co_await link.until([&] { return !own.standIns.isUsed() || online.stop.stop_requested(); });
    if (own.standIns.isUsed()) {
        co_return cancelled();
    }
    own.agent.restart(setupOf(*station, link.wire()));
    if (listener) {
        own.agent.fms().onIndication(
            [&link, &crl = own.agent.fms().crl(), listener](const fms::Indication& indication) {
                listener(newsOf(indication, *crl.find(indication.cref), link.address(), *link.latestProject()));
            });
    }
    co_return StandIn(link);
}

Task<> StandIn::stop() {
    constexpr auto kLongestClose = 10s;
    OwnAgent& own = OwnAgent::of(*link_);
    stack().disable({});
    co_await link_->until([&] { return stack().isQuiet() && !own.jobs.isUsed(); }, kLongestClose);
    stack().onIndication([](const fms::Indication&) {});
    own.agent.restart({});
    use_.reset();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<>> serveFms(Online online, Feed<FmsNews> news, Feed<FmsSnapshot> snapshots) {
    constexpr auto kSnapshotInterval = 100ms;
    Link& link = online.link;
    auto starting = StandIn::start(online, news);
    BW_CO_TRY_VALUE(StandIn standIn, co_await starting);
    // Offline without an obstacle is a reset, which passes.
    const auto isOver = [&] { return online.stop.stop_requested() || (link.isOffline() && link.master().obstacle()); };
    for (std::optional<FmsSnapshot> last; !isOver();) {
        if (FmsSnapshot now = snapshotOf(standIn.stack()); now != last) {
            last = now;
            snapshots(std::move(now));
        }
        co_await link.until(isOver, kSnapshotInterval);
    }
    const Result<> outcome = online.stop.stop_requested() ? Result<>() : link.interruption();
    co_await standIn.stop();
    co_return outcome;
}

} // namespace bw::core
