#include "core/dp/run.h"

#include "core/base/text.h"
#include "core/dp/own_master.h"

#include <algorithm>

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using std::chrono::milliseconds;

/// The watchdogs that the project leaves to be calculated are calculated for this line.
void fitToLine(Link& link, const Project& project, MasterSets& sets, Findings& findings) {
    const milliseconds least = leastWatchdog(link, sets.slaves.size());
    sets.bus.layer2 = link.master().parameters();
    sets.bus.dataControlTime =
        std::max(sets.bus.dataControlTime, std::chrono::ceil<dp::BusSet::ControlTime>(least * 6));
    for (dp::SlaveSet& slave : sets.slaves) {
        const Station& planned = *project.at(slave.address.value());
        const auto& overrides = project.overrides;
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

Result<MasterSets> setsFor(Link& link, const Project& project, Findings& findings) {
    const Station* master = project.at(link.address().value());
    if (!master || !master->isMaster()) {
        return failure(
            compose(tr("The project has no master at our own address, %1. Connect with its master's address."),
                    link.address()));
    }
    const Compiled compiled = compile(project);
    if (const auto runnable = checkRunnable(project, compiled, *master); !runnable) {
        return std::unexpected(runnable.error());
    }
    MasterSets sets = setsOf(project, compiled, *master);
    if (sets.slaves.empty()) {
        return failure(compose(tr("%1 has no slaves to run."), master->label()));
    }
    fitToLine(link, project, sets, findings);
    return sets;
}

std::unexpected<Error> notRunning() {
    return failure(tr("We are not running as master."));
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
    if (!active) {
        slave->setOutputs({}); // nobody expects them back when it is activated
    }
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
        co_await own.catchUp(options.listener, online.stop);
        if (options.listener && station.now() >= nextNews) {
            nextNews = station.now() + toBitTime(100ms, station.parameters().rate);
            options.listener(own.view());
        }
    }
    co_await own.catchUp(options.listener, online.stop);
    co_return Done{};
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<PlantView>> run(Online online, RunOptions options) {
    Link& link = online.link;
    Findings findings;
    if (const auto sets = setsFor(link, link.project() ? *link.project() : Project(), findings); !sets) {
        co_return std::unexpected(sets.error());
    }
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    findings.clear();
    const auto sets = setsFor(link, link.project() ? *link.project() : Project(),
                              findings); // the ring has had its say in the slot time
    if (!sets || link.ownMaster() || link.hasTrials()) {
        co_return sets ? failure(tr("We are running slaves already. End that run, or the trial exchange, first."))
                       : std::unexpected(sets.error());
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
    std::erase_if(view.ownFindings, [](const Finding& finding) { return finding.rule == "not-released"; });
    append(view.ownFindings, own->unreleased());
    co_return view;
}

Task<Result<Done>> order(Online online, std::function<Result<Done>(dp::Class1Master&)> give) {
    const auto own = online.link.ownMaster();
    co_return own ? std::move(give)(own->dp()) : notRunning();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses
Task<Result<Done>> load(Online online, Project project) {
    Link& link = online.link;
    Findings findings;
    const auto own = link.ownMaster();
    const auto sets = own ? setsFor(link, project, findings) : notRunning();
    if (!sets) {
        co_return std::unexpected(sets.error());
    }
    link.setProject(project);
    std::ranges::for_each(findings, [&](const Finding& finding) { link.announce(finding); });
    if (!own->load(*sets)) {
        link.announce(
            {Severity::Warning, "bus-not-loaded", tr("The new bus parameters take effect when you connect again.")});
    }
    co_return Done{};
}

/// The sentence about those that keep their outputs if we die, or nothing.
QString unguardedText(const Project& project) {
    QStringList addresses;
    for (const CompiledSlave& slave : compile(project).slaves) {
        if (slave.watchdog == 0ms && slave.layout.lengths.outputBytes > 0) {
            addresses << toText(slave.address);
        }
    }
    return addresses.isEmpty()
               ? QString()
               : ' ' + compose(tr("These have no watchdog, and keep their outputs if this computer fails: %1."),
                               addresses.join(", "));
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
    return {effect + unguardedText(project), [options](const Online& online) { return run(online, options); }};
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

Change<Done> applyProject(const Project& project) {
    return {tr("Slaves whose parameters you have changed will get the new ones. Those with other modules will be "
               "started anew, with their outputs at zero.") +
                unguardedText(project),
            [project](const Online& online) { return load(online, project); }};
}

Task<Result<Done>> writeOutputs(Online online, OutputPatch patch) {
    return order(std::move(online),
                 [output = std::move(patch)](dp::Class1Master& master) { return core::patch(master, output); });
}

Task<Result<Done>> zeroOutputs(Online online) {
    const auto own = online.link.ownMaster();
    if (!own) {
        co_return notRunning();
    }
    for (const auto& entry : own->dp().slaves()) {
        if (dp::SlaveHandler* slave = own->dp().slave(entry.first)) {
            slave->setOutputs({});
        }
    }
    // Only Clear reaches the outputs of a slave that is in sync mode, or is not exchanging data.
    co_await online.link.client().globalControl(kBroadcast, dp::Command::Clear, 0);
    const auto sent = co_await own->dp().control(kBroadcast, dp::Command::Operate, 0);
    co_return sent ? Result<Done>() : online.link.explain(sent.error());
}

} // namespace bw::core
