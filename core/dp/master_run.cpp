#include "core/dp/master_run.h"

#include "core/dp/own_master.h"
#include "core/dp/slave_ownership.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;

std::unexpected<Error> notRunning() {
    return failure(tr("We are not running as master."));
}

Task<Result<>> finished(Result<> result) {
    co_return result;
}

void announce(const Link& link, const Findings& findings) {
    std::ranges::for_each(findings, [&](const Finding& finding) { link.announce(finding); });
}

Result<> applyOptions(OwnMaster& master, const RunOptions& options) {
    for (const OutputPatch& output : options.outputs) {
        BW_TRY(master.preset(output));
    }
    if (options.only) {
        for (const auto& entry : master.dp().slaves()) {
            BW_TRY(master.setActive(entry.first, false));
        }
        BW_TRY(master.setActive(*options.only, true));
    }
    for (const Address slave : options.without) {
        BW_TRY(master.isLeftOut(slave) ? Result<>() : master.setActive(slave, false));
    }
    if (options.cycles) {
        master.stopAfter(*options.cycles);
    }
    return {};
}

/// How long a run that counts cycles waits for the next one.
BitTime patienceFor(const dp::BusSet& bus, const fdl::Parameters& line) {
    constexpr int kRotations = 30;
    return std::max({toBitTime(3s, line.rate), line.targetRotation * kRotations,
                     toBitTime(bus.minSlaveInterval, line.rate) * kRotations,
                     toBitTime(bus.autoClear ? bus.dataControlTime : 0s, line.rate)});
}

/// Reports on the slaves until the run is over.
Task<> supervise(Online online, OwnMaster& master, const RunOptions& options) {
    constexpr auto kViewInterval = 100ms;
    Link& link = online.link;
    const fdl::Master& station = link.master();
    const BitTime start = station.now();
    const BitTime end = options.time ? start + toBitTime(*options.time, station.parameters().rate) : kNever;
    const BitTime patience = options.cycles ? patienceFor(master.dp().bus(), station.parameters()) : kNever;
    const auto isOver = [&] {
        return online.isInterrupted() || master.finalView() ||
               station.now() >= std::min(end, master.lastProgress() + patience);
    };
    for (BitTime lastView = start; !isOver();) {
        co_await link.until([&] { return isOver() || master.hasRefusers() || master.hasNewOrders(); },
                            kViewInterval - link.timeSince(lastView));
        co_await master.readRefusers();
        if (master.takeNewOrders() || link.timeSince(lastView) >= kViewInterval) {
            lastView = station.now();
            if (options.views) {
                options.views(master.view());
            }
        }
    }
    co_await master.readRefusers();
}

bool hasBegunWithNone(const PlantView& view) {
    const auto count = [&](SlaveState state) { return std::ranges::count(view.slaves, state, &SlaveView::state); };
    return view.mode >= dp::Mode::Clear && count(SlaveState::Stopped) > 0 &&
           count(SlaveState::Stopped) + count(SlaveState::Deactivated) == std::ssize(view.slaves);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<PlantView>> runSlaves(Online online, RunOptions options, std::shared_ptr<std::weak_ptr<OwnMaster>> handle) {
    Link& link = online.link;
    Observer::of(link);
    BW_CO_TRY(planMaster(link, online.snapshot)); // a project with errors does not even enter the ring
    BW_CO_TRY(co_await link.enter(online.stop));
    BW_CO_TRY_VALUE(const MasterPlan plan,
                    planMaster(link, online.snapshot)); // the ring may have changed our slot time
    SlaveOwnership& ownership = SlaveOwnership::of(link);
    if (ownership.runs.isUsed() || ownership.trials.isUsed()) {
        co_return failure(tr("We are running slaves already. End that run, or the trial exchange, first."));
    }
    const UseCount::Use running = ownership.runs.use();
    announce(link, plan.findings);
    const auto master = std::make_shared<OwnMaster>(link, plan, options.takeOver);
    BW_CO_TRY(applyOptions(*master, options));

    ownership.master = *handle = master;
    std::vector<int> slaves;
    for (const auto& [address, slave] : master->dp().slaves()) {
        if (slave.set().active) {
            slaves.push_back(address.value());
        }
    }
    online.ledger->noteRunning(slaves);
    master->dp().requestMode(options.mode);
    co_await supervise(online, *master, options);
    Observer::of(link).diagnosis()->noteListening();
    PlantView view = master->view();
    if (!view.device) {
        view.device = deviceStateOf(statusOf(link.master()), &view);
    }
    if (!online.isInterrupted() && hasBegunWithNone(view)) {
        view.ownFindings.push_back(
            {Severity::Error, Rule::NeedsParameters, tr("The run was over before any slave was asked."),
             tr("Buswright first looks for other masters, which takes seconds at a low rate. Run it for longer.")});
    }
    ownership.master = *handle = {};

    master->dp().requestMode(dp::Mode::Offline);
    co_await link.until([&] { return master->dp().isSettled() || link.isOffline(); });
    online.ledger->noteRunning({});
    if (link.isOffline()) {
        co_return link.interruption();
    }
    std::erase_if(view.ownFindings, [](const Finding& finding) { return finding.rule == Rule::NotReleased; });
    append(view.ownFindings, master->unreleased());

    co_return view;
}

Result<> loadAgreedProject(OwnMaster& master, const Online& online) {
    BW_TRY_VALUE(const MasterPlan plan, planMaster(online.link, online.snapshot));
    for (const Finding& finding : plan.leftOut) {
        if (const dp::SlaveHandler* slave = master.dp().slave(Address(*finding.station));
            slave && slave->set().active &&
            std::ranges::count(plan.planned->slaves, slave->set().address, &dp::SlaveSet::address) == 0) {
            return failure(compose(tr("The project has an error, so nothing was sent. %1"), finding.advice));
        }
    }
    announce(online.link, plan.findings);
    if (!master.load(plan)) {
        online.link.announce(
            {Severity::Warning, Rule::BusNotLoaded, tr("The new bus parameters take effect when you connect again.")});
    }
    return {};
}

Result<RunnableSets> runnableAt(Address ownAddress, const Project& project) {
    const Station* master = project.at(ownAddress.value());
    return master ? runnableSetsOf(project, *master) : notRunning();
}

/// A sentence for each slave that is left out, or nothing.
QString leftOutText(Address ownAddress, const Project& project) {
    QString text;
    for (const Finding& finding : runnableAt(ownAddress, project).value_or(RunnableSets()).leftOut) {
        text += ' ' + finding.fullText();
    }
    return text;
}

/// The sentence about the slaves that have to be started anew, or nothing.
QString restartText(const MasterSets& running, const MasterSets& edited, const Project& names) {
    QStringList labels;
    for (const dp::SlaveSet& set : running.slaves) {
        const auto next = std::ranges::find(edited.slaves, set.address, &dp::SlaveSet::address);
        if (next != edited.slaves.end() && set.needsRestartFor(*next)) {
            labels << labelOf(set.address.value(), &names);
        }
    }
    return labels.isEmpty() ? QString()
                            : ' ' + compose(tr("These cannot take their changes while they run, and will be started "
                                               "anew with their outputs at zero: %1."),
                                            labels.join(", "));
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it keeps the master alive
Task<Result<>> disarmMaster(std::shared_ptr<OwnMaster> master) {
    if (!master) {
        co_return notRunning();
    }
    co_return co_await master->disarm();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<>> awaitMaster(Online online, std::shared_ptr<std::weak_ptr<OwnMaster>> handle) {
    co_await online.link.until([&] { return !handle->expired() || online.stop.stop_requested(); });
    co_return handle->expired() ? Result<>(cancelled()) : Result<>();
}

Task<std::optional<bool>> awaitMark(Pending<std::optional<bool>> mark) {
    co_return co_await mark;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<QString>> markCycle(Online online, std::weak_ptr<OwnMaster> master) {
    if (master.expired()) {
        co_return notRunning();
    }
    auto marked = awaitMark(master.lock()->dp().mark());
    co_await online.link.until([&] { return marked.done() || master.expired() || online.isInterrupted(); });
    const auto hasDiagnosis = marked.done() ? marked.result() : std::nullopt;
    if (!hasDiagnosis) {
        co_return failure(tr("No cycle has been completed. The slaves are polled only in Clear and Operate."));
    }
    co_return *hasDiagnosis ? tr("Every slave has had its turn. At least one has a diagnosis.")
                            : tr("Every slave has had its turn. None has a diagnosis.");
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

MasterRun::MasterRun(Project project, Address ownAddress, RunOptions options)
    : project_(std::move(project)),
      ownAddress_(ownAddress),
      options_(std::move(options)),
      running_(std::make_shared<SharedSets>(std::make_shared<const MasterSets>(setsIn(project_)))) {}

Change<PlantView> MasterRun::start() const {
    QString effect = options_.only ? compose(tr("%1 will get new parameters from us as its master."),
                                             labelOf(options_.only->value(), &project_))
                                   : tr("Every slave of the project's master will get new parameters from us.");
    effect += ' ' + (options_.outputs.empty() ? tr("Outputs will be set to zero.")
                                              : tr("Outputs will be set as given, and else to zero."));
    if (options_.takeOver) {
        effect += ' ' + tr("Another master that runs them will lose them.");
    }
    effect += options_.only ? QString() : leftOutText(ownAddress_, project_);
    return {
        tr("Start the slaves"), effect + unguardedText(project_), &project_,
        [options = options_, handle = master_](const Online& online) { return runSlaves(online, options, handle); }};
}

Procedure<> MasterRun::order(std::function<Result<>(OwnMaster&, const Online&)> give) const {
    return [handle = master_, give = std::move(give)](const Online& online) {
        const auto master = handle->lock();
        return finished(master ? give(*master, online) : notRunning());
    };
}

Procedure<> MasterRun::awaitStart() const {
    return [handle = master_](const Online& online) { return awaitMaster(online, handle); };
}

Change<> MasterRun::setMode(dp::Mode mode) const {
    return {compose(tr("Go to %1"), textOf(mode)), effectOf(mode), nullptr,
            order([mode](OwnMaster& master, const Online&) { return master.setMode(mode); })};
}

Change<> MasterRun::setSlaveActive(Address slave, bool active, const Project& names) const {
    return {active ? tr("Activate the slave") : tr("Deactivate the slave"),
            effectOfActivating(labelOf(slave.value(), &names), active), nullptr,
            order([=](OwnMaster& master, const Online&) { return master.setActive(slave, active); })};
}

Change<> MasterRun::sendChanges(const Project& edited) const {
    const auto sets = std::make_shared<const MasterSets>(setsIn(edited));
    return {tr("Send the changes"),
            tr("Slaves whose parameters you have changed will get the new ones.") +
                restartText(*running_->load(), *sets, edited) + leftOutText(ownAddress_, edited) +
                unguardedText(edited),
            &edited, order([sets, running = running_](OwnMaster& master, const Online& online) -> Result<> {
                BW_TRY(loadAgreedProject(master, online));
                running->store(sets);
                return {};
            })};
}

MasterSets MasterRun::setsIn(const Project& project) const {
    return runnableAt(ownAddress_, project).value_or(RunnableSets()).sets;
}

bool MasterRun::hasUnsentChanges(const PlantView& view, const Project& edited) const {
    return view.running && setsIn(edited) != *view.running;
}

Change<> MasterRun::arm() const {
    return {tr("Arm the outputs"),
            tr("From now on, every value that you set goes to the slaves' outputs at once, and machines may move. F12 "
               "goes to Clear without asking."),
            nullptr, order([](OwnMaster& master, const Online&) {
                master.arm();
                return Result<>();
            })};
}

Procedure<QString> MasterRun::mark() const {
    return [handle = master_](const Online& online) { return markCycle(online, *handle); };
}

Procedure<> MasterRun::disarm() const {
    return [handle = master_](const Online&) { return disarmMaster(handle->lock()); };
}

Procedure<> MasterRun::goToClear() const {
    return [handle = master_](const Online&) {
        if (const auto master = handle->lock(); master && master->dp().mode() >= dp::Mode::Clear) {
            static_cast<void>(master->setMode(dp::Mode::Clear)); // Only Operate can be refused.
        }
        return disarmMaster(handle->lock());
    };
}

Procedure<> MasterRun::write(const OutputPatch& patch, const Project& chosenIn) const {
    return order(
        [patch, sets = setsIn(chosenIn)](OwnMaster& master, const Online&) { return master.write(patch, sets); });
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<>> MasterRun::runAround(Online online, Address slave, dp::Mode mode, Procedure<> job) {
    constexpr auto kLongestStart = 5s;
    Link& link = online.link;
    std::stop_source enough;
    const std::stop_callback passOn(online.stop, [enough]() mutable { enough.request_stop(); });
    const auto handle = std::make_shared<std::weak_ptr<OwnMaster>>();
    const std::weak_ptr<OwnMaster>& master = *handle;
    auto run = runSlaves({link, enough.get_token(), {}, online.snapshot, online.ledger}, {.mode = mode, .only = slave},
                         handle);
    co_await link.until([&] { return run.done() || !master.expired(); });
    co_await link.until([&] { return master.expired() || master.lock()->allExchange(); }, kLongestStart);
    Result<> result = cancelled();
    if (!master.expired()) {
        result = co_await job(online);
    }
    enough.request_stop();
    BW_CO_TRY_VALUE(const PlantView last, co_await run);
    const auto unreleased = std::ranges::find(last.ownFindings, AnyRule(Rule::NotReleased), &Finding::rule);
    if (result && unreleased != last.ownFindings.end()) {
        co_return failure(compose(tr("That was done, but the slave was lost afterwards. %1"), unreleased->fullText()),
                          Error::Kind::Refused);
    }
    co_return result;
}

QString MasterRun::effectOfAround(Address slave, const Project* project) {
    return compose(tr("%1 will get new parameters from us as its master, with its outputs at zero."),
                   labelOf(slave.value(), project));
}

} // namespace bw::core
