#include "core/dp/run.h"

#include "core/base/text.h"
#include "core/dp/own_master.h"

#include <algorithm>

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using std::chrono::milliseconds;

/// The watchdogs that the project leaves to be calculated are calculated for this line.
void fitToLine(Link& link, MasterSets& sets, Findings& findings) {
    const milliseconds least = leastWatchdog(link, sets.slaves.size());
    sets.bus.layer2 = link.master().parameters();
    sets.bus.dataControlTime =
        std::max(sets.bus.dataControlTime, std::chrono::ceil<dp::BusSet::ControlTime>(least * 6));
    for (dp::SlaveSet& slave : sets.slaves) {
        const Station& planned = *link.planned(slave.address);
        const auto& overrides = link.project()->overrides;
        const auto ofBus =
            overrides.contains(BusValue::Watchdog) ? std::optional(overrides.at(BusValue::Watchdog)) : std::nullopt;
        const auto chosen = planned.dp.watchdogMs ? planned.dp.watchdogMs : ofBus;
        if (!chosen) {
            raiseWatchdog(slave.prm, &planned, least);
        } else if (*chosen > 0 && milliseconds(*chosen) < least / 4) {
            findings.push_back({Severity::Warning, "watchdog-short",
                                compose(tr("%1 has a watchdog of %2 ms, which a PC with this adapter may miss."),
                                        planned.label(), *chosen),
                                compose(tr("Set %1 ms, or leave it to be calculated."), least.count()),
                                planned.address});
        }
    }
}

Result<MasterSets> setsFor(Link& link, Findings& findings) {
    const Station* master = link.planned(link.address());
    if (!master || !master->isMaster()) {
        return failure(
            compose(tr("The project has no master at our own address, %1. Connect with its master's address."),
                    link.address()));
    }
    const Compiled compiled = compile(*link.project());
    if (const auto runnable = checkRunnable(*link.project(), compiled, *master); !runnable) {
        return std::unexpected(runnable.error());
    }
    MasterSets sets = setsOf(*link.project(), compiled, *master);
    if (sets.slaves.empty()) {
        return failure(compose(tr("%1 has no slaves to run."), master->label()));
    }
    fitToLine(link, sets, findings);
    return sets;
}

std::unexpected<Error> notOurs(Address slave) {
    return failure(compose(tr("Station %1 is not among the slaves that we run."), slave));
}

Result<Done> setActive(dp::Class1Master& master, Address address, bool active) {
    dp::SlaveHandler* slave = master.slave(address);
    if (!slave) {
        return notOurs(address);
    }
    slave->setActive(active);
    return Done{};
}

Result<Done> patch(dp::Class1Master& master, const OutputPatch& patch) {
    dp::SlaveHandler* slave = master.slave(patch.slave);
    if (!slave) {
        return notOurs(patch.slave);
    }
    Bytes outputs = slave->outputs();
    if (!patch.applyTo(outputs)) {
        return failure(compose(tr("Station %1 has %2 output bytes, not %3."), patch.slave, outputs.size(),
                               patch.offset + patch.bytes.size()));
    }
    slave->setOutputs(std::move(outputs));
    return Done{};
}

Result<Done> prepare(OwnMaster& own, const RunOptions& options) {
    Result<Done> prepared;
    for (const OutputPatch& output : options.outputs) {
        prepared = prepared ? patch(own.dp(), output) : prepared;
    }
    for (const auto& entry : own.dp().slaves()) {
        prepared = prepared && options.only ? setActive(own.dp(), entry.first, entry.first == options.only) : prepared;
    }
    for (const Address slave : options.without) {
        prepared = prepared ? setActive(own.dp(), slave, false) : prepared;
    }
    if (options.cycles) {
        own.stopAfter(*options.cycles);
    }
    return prepared && options.only ? setActive(own.dp(), *options.only, true) : prepared;
}

Task<> supervise(Online online, OwnMaster& own, const RunOptions& options) {
    constexpr int kRotationsOfPatience = 30;
    Link& link = online.link;
    const fdl::Master& station = link.master();
    const BitTime start = station.now();
    const BitTime patience = std::max(
        {toBitTime(3s, station.parameters().rate), station.parameters().targetRotation * kRotationsOfPatience,
         toBitTime(own.dp().bus().minSlaveInterval, station.parameters().rate) * kRotationsOfPatience,
         toBitTime(own.dp().bus().autoClear ? own.dp().bus().dataControlTime : 0s, station.parameters().rate)});
    BitTime nextNews;
    while (!online.stop.stop_requested() && !own.finalView() && station.presence() != fdl::Master::Presence::Offline &&
           (!options.time || link.timeSince(start) < options.time) &&
           (!options.cycles || station.now() < std::max(own.lastProgress(), start) + patience)) {
        co_await link.wait(10ms);
        co_await own.catchUp(options.listener);
        if (options.listener && station.now() >= nextNews) {
            nextNews = station.now() + toBitTime(100ms, station.parameters().rate);
            options.listener(own.view());
        }
    }
    co_await own.catchUp(options.listener);
    co_return Done{};
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<PlantView>> run(Online online, RunOptions options) {
    Link& link = online.link;
    Findings findings;
    if (const auto sets = setsFor(link, findings); !sets) {
        co_return std::unexpected(sets.error());
    }
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    findings.clear();
    const auto sets = setsFor(link, findings); // the ring has had its say in the slot time
    if (!sets || link.ownMaster()) {
        co_return sets ? failure(tr("We are running as master already.")) : std::unexpected(sets.error());
    }
    std::ranges::for_each(findings, [&](const Finding& finding) { link.announce(finding); });
    const auto own = std::make_shared<OwnMaster>(link, *sets, options.takeOver);
    if (const auto prepared = prepare(*own, options); !prepared) {
        co_return std::unexpected(prepared.error());
    }
    link.setOwnMaster(own);
    own->dp().headFor(options.mode);
    co_await supervise(online, *own, options);

    PlantView view = own->view();
    view.device = view.device ? view.device : deviceStateOf(link);
    link.setOwnMaster(nullptr);
    own->dp().headFor(dp::Mode::Offline);
    const auto isOnBus = [&] { return link.master().presence() != fdl::Master::Presence::Offline; };
    while (!own->dp().isSettled() && isOnBus()) {
        co_await link.wait(1ms);
    }
    if (!isOnBus()) {
        co_return link.interruption();
    }
    append(view.ownFindings, own->unreleased());
    co_return view;
}

Task<Result<Done>> order(Online online, std::function<Result<Done>(dp::Class1Master&)> give) {
    const auto own = online.link.ownMaster();
    co_return own ? std::move(give)(own->dp()) : failure(tr("We are not running as master."));
}

Result<Done> load(Link& link, dp::Class1Master& master) {
    Findings findings;
    const auto sets = setsFor(link, findings);
    if (!sets) {
        return std::unexpected(sets.error());
    }
    for (const auto& entry : master.slaves()) {
        master.removeSlave(entry.first);
    }
    for (const dp::SlaveSet& slave : sets->slaves) {
        master.loadSlave(slave);
    }
    return master.loadBus(sets->bus)
               ? Result<Done>()
               : failure(tr("The slaves were changed, but not the bus parameters: connect anew."));
}

} // namespace

Change<PlantView> runMaster(const RunOptions& options, const Project& project) {
    QString effect = options.only ? compose(tr("%1 will get new parameters from us as its master."),
                                            labelOf(options.only->value(), &project))
                                  : tr("Every slave of the project's master will get new parameters from us.");
    effect += ' ' + (options.outputs.empty() ? tr("Outputs will be set to zero.")
                                             : tr("Outputs will be set as given, and else to zero."));
    if (options.takeOver) {
        effect += ' ' + tr("Another master that runs them will lose them.");
    }
    return {effect, [options](const Online& online) { return run(online, options); }};
}

Change<Done> setOwnMode(dp::Mode mode) {
    return {effectOf(mode), [mode](const Online& online) {
                return order(online, [mode](dp::Class1Master& master) -> Result<Done> {
                    if (mode == dp::Mode::Operate && master.isHeldInClear()) {
                        return failure(tr("Auto clear allows Operate only once every active slave exchanges data."),
                                       Error::Kind::Refused);
                    }
                    master.headFor(mode);
                    return Done{};
                });
            }};
}

Change<Done> setOwnSlaveActive(Address slave, bool active, const Project* project) {
    return {effectOfActivating(labelOf(slave.value(), project), active), [=](const Online& online) {
                return order(online, [=](dp::Class1Master& master) { return setActive(master, slave, active); });
            }};
}

Change<Done> applyProject() {
    return {tr("Slaves whose parameters you have changed will get the new ones. Those with other modules will be "
               "started anew, with their outputs at zero."),
            [](const Online& online) { return order(online, std::bind_front(load, std::ref(online.link))); }};
}

Task<Result<Done>> writeOutputs(Online online, OutputPatch patch) {
    return order(std::move(online),
                 [output = std::move(patch)](dp::Class1Master& master) { return core::patch(master, output); });
}

Task<Result<Done>> zeroOutputs(Online online) {
    return order(std::move(online), [](dp::Class1Master& master) {
        for (const auto& entry : master.slaves()) {
            if (dp::SlaveHandler* slave = master.slave(entry.first)) {
                slave->setOutputs({});
            }
        }
        return Done{};
    });
}

} // namespace bw::core
