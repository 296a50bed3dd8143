#include "core/dp/own_master.h"

#include "core/base/text.h"
#include "core/compile/safety.h"
#include "core/dp/slave_access.h"
#include "core/explain/diagnosis.h"

#include <algorithm>

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using Step = dp::SlaveHandler::State;

/// `project` must outlive the options.
dp::Class1Master::Options optionsFor(const Link& link, const std::shared_ptr<const Project>& project, BitTime slotTime,
                                     bool takeOver) {
    constexpr int kSlotTimesPerToken = 40;
    if (link.neededSlotTime() == 0_bits) { // a simulated bus, which stands still whenever we do
        return {takeOver};
    }
    return {takeOver, slotTime * kSlotTimesPerToken, link.neededSlotTime(),
            [&project](const dp::SlaveSet& set) { return watchdogOf(set.prm, project->at(set.address.value())); }};
}

SlaveState stateOfHandler(const dp::SlaveHandler& slave) {
    if (slave.state() == Step::Deactivated) {
        return slave.set().active ? SlaveState::Stopped : SlaveState::Deactivated;
    }
    if (slave.isExchanging()) {
        return SlaveState::DataExchange;
    }
    const SlaveState told = stateOf(slave.diagData());
    const bool isOnItsWay = told == SlaveState::Stopped || told == SlaveState::DataExchange ||
                            (told == SlaveState::Locked && slave.state() != Step::Probe);
    return isOnItsWay ? SlaveState::Starting : told;
}

} // namespace

OwnMaster::OwnMaster(Link& link, const MasterPlan& plan, bool takeOver)
    : link_(link),
      observer_(Observer::of(link)),
      began_(observer_.now()),
      project_(plan.project),
      planned_(plan.planned),
      leftOut_(plan.leftOut),
      dp_(link.master(), plan.fitted.bus, plan.fitted.slaves,
          optionsFor(link, project_, plan.fitted.bus.layer2.slotTime, takeOver)),
      responder_(dp_, 0),
      dpv1_(dp_),
      start_(link.master().now()),
      lastProgress_(start_) {
    dp_.listener.cycle = [this](BitTime start) { noteCycle(start); };
    dp_.listener.slave = [this](const dp::SlaveHandler& slave) { noteChange(slave); };
    dp_.listener.away = [this](BitTime duration) { noteAbsence(duration); };
    dp_.listener.unreleased = [this](const dp::Failure& failure) {
        noteUnreleased(failure.station, failureOf(online(), failure).error().message);
    };
    tellSlaves();
    link.master().setKnowsRing(std::ranges::all_of(link.master().ring().masters(), [this](Address master) {
        const Station* planned = project_->at(master.value());
        return planned && planned->isMaster();
    }));
}

OwnMaster::~OwnMaster() {
    link_.master().setKnowsRing(false);
    observer_.diagnosis()->setOwnSlaves({});
    for (const auto& [address, slave] : dp_.slaves()) {
        if (slave.mayHoldOutputs() && !unreleased_.contains(address)) {
            noteUnreleased(address, compose(tr("%1 could not be told to stop."), online().labelOf(address)));
        }
    }
    // Whoever has started the run may be gone, or not look at its view.
    for (const Finding& finding : unreleased()) {
        link_.announce(finding);
    }
}

void OwnMaster::noteUnreleased(Address slave, const QString& cause) {
    const bool hasWatchdog = dp_.slaves().at(slave).set().prm.watchdogOn;
    unreleased_[slave] = {
        Severity::Error, Rule::NotReleased, cause,
        hasWatchdog
            ? tr("It has not confirmed the stop, so its outputs may stay as they are until its watchdog runs out.")
            : tr("It has not confirmed the stop, and has no watchdog, so its outputs may still be on."),
        slave.value()};
}

Findings OwnMaster::unreleased() const {
    Findings findings;
    for (const auto& entry : unreleased_) {
        findings.push_back(entry.second);
    }
    return findings;
}

void OwnMaster::noteAbsence(BitTime duration) {
    dropOutputs();
    if (!absence_) {
        absence_ = {
            Severity::Error, Rule::MasterAway,
            compose(tr("We sent nothing for %1, and the slaves' watchdogs ran out. The master is now in Clear, and "
                       "the outputs are disarmed and zero."),
                    millisecondsText(toMilliseconds(duration, link_.master().parameters().rate))),
            tr("The computer slept or was too busy. Choose Operate, and set the outputs again.")};
    }
}

void OwnMaster::dropOutputs() {
    isArmed_ = false;
    hasNewOrders_ = true;
    for (const auto& entry : dp_.slaves()) {
        if (dp::SlaveHandler* slave = dp_.slave(entry.first)) {
            slave->setOutputs({});
        }
    }
}

Result<dp::SlaveHandler*> OwnMaster::handlerOf(Address slave) {
    if (dp::SlaveHandler* handler = dp_.slave(slave)) {
        return handler;
    }
    if (const auto reason = std::ranges::find(leftOut_, slave.value(), &Finding::station); reason != leftOut_.end()) {
        return failure(reason->fullText());
    }
    return failure(compose(tr("Station %1 is not among the slaves that we run."), slave));
}

Result<> OwnMaster::setMode(dp::Mode mode) {
    if (mode == dp::Mode::Operate && dp_.isHeldInClear()) {
        return failure(tr("Auto clear allows Operate only once every active slave exchanges data."),
                       Error::Kind::Refused);
    }
    dp_.requestMode(mode);
    absence_.reset();
    return {};
}

Result<> OwnMaster::setActive(Address slave, bool active) {
    BW_TRY_VALUE(dp::SlaveHandler * handler, handlerOf(slave));
    handler->setActive(active);
    tellSlaves();
    if (!active) {
        handler->setOutputs({}); // nobody expects them back when it is activated
    }
    return {};
}

bool OwnMaster::load(const MasterPlan& plan) {
    project_ = plan.project;
    const std::vector<dp::SlaveSet>& slaves = plan.fitted.slaves;
    for (const auto& entry : dp_.slaves()) {
        if (std::ranges::count(slaves, entry.first, &dp::SlaveSet::address) == 0) {
            dp_.removeSlave(entry.first);
        }
    }
    for (dp::SlaveSet slave : slaves) {
        const auto before = std::ranges::find(planned_->slaves, slave.address, &dp::SlaveSet::address);
        const bool wasPlannedSo = before != planned_->slaves.end() && before->active == slave.active;
        const dp::SlaveHandler* running = dp_.slave(slave.address);
        slave.active = running && wasPlannedSo ? running->set().active : slave.active;
        dp_.loadSlave(slave);
        if (!running || !slave.active) {
            dp_.slave(slave.address)->setOutputs({});
        }
    }
    tellSlaves();
    planned_ = plan.planned;
    leftOut_ = plan.leftOut;
    hasNewOrders_ = true;
    return dp_.loadBus(plan.fitted.bus);
}

Task<Result<>> OwnMaster::disarm() {
    dropOutputs();
    // Only Clear reaches the outputs of a slave that is in sync mode, or is not exchanging data.
    co_await dpClient(link_).globalControl(kBroadcast, dp::Command::Clear, 0);
    const auto sent = co_await dp_.control(kBroadcast, dp::Command::Operate, 0);
    co_return sent ? Result<>() : failureOf(online(), sent.error());
}

Result<> OwnMaster::write(const OutputPatch& patch, const MasterSets& chosenIn) {
    if (!isArmed_) {
        return failure(tr("The outputs are not armed, so nothing was written."));
    }
    if (chosenIn != *planned_) {
        return failure(
            tr("The project has changes that the slaves do not have, so nothing was written. Send the changes first."));
    }
    return preset(patch);
}

Result<> OwnMaster::preset(const OutputPatch& patch) {
    BW_TRY_VALUE(dp::SlaveHandler * slave, handlerOf(patch.slave));
    Bytes outputs = slave->outputs();
    if (!patch.applyTo(outputs)) {
        return failure(compose(tr("Station %1 has %2 output bytes, not %3."), patch.slave, outputs.size(),
                               patch.offset + patch.bytes.size()));
    }
    if (const Station* planned = project_->at(patch.slave.value())) {
        BW_TRY(checkNoSafetyOutputs(*planned, outputs));
    }
    slave->setOutputs(std::move(outputs));
    return {};
}

bool OwnMaster::isLeftOut(Address slave) const {
    return !dp_.slaves().contains(slave) && std::ranges::count(leftOut_, slave.value(), &Finding::station) > 0;
}

bool OwnMaster::allExchange() const {
    return std::ranges::all_of(
        dp_.slaves(), [](const auto& entry) { return entry.second.isExchanging() || !entry.second.set().active; });
}

void OwnMaster::noteCycle(BitTime start) {
    if (const auto before = std::exchange(lastWholeCycle_, allExchange() ? std::optional(start) : std::nullopt);
        before && lastWholeCycle_ && !finalView_ && !dp_.isHeldInClear()) {
        cycles_.add(toMilliseconds(start - *before, link_.master().parameters().rate) * 1000);
        lastProgress_ = start;
    }
    if (cycles_.count == lastCycle_ && !finalView_) {
        finalView_ = view();
        finalView_->device = deviceStateOf(statusOf(link_.master()), &*finalView_);
        dp_.requestMode(dp::Mode::Stop);
    }
}

void OwnMaster::noteChange(const dp::SlaveHandler& slave) {
    dpv1_.noteChange(slave);
    tellSlaves();
    if (slave.isExchanging()) {
        unreleased_.erase(slave.set().address);
    }
    if (const auto& diagnosis = slave.diagnosis(); diagnosis && refusedItsStart(*diagnosis) && !finalView_) {
        refusers_.insert_or_assign(slave.set().address, *diagnosis);
    }
}

void OwnMaster::tellSlaves() {
    StationSet active;
    for (const auto& [address, slave] : dp_.slaves()) {
        active[address.value()] = slave.set().active;
    }
    observer_.diagnosis()->setOwnSlaves(active);
}

Task<> OwnMaster::readRefusers() {
    for (const auto& [slave, diagnosis] : std::exchange(refusers_, {})) {
        co_await cfgIfRefused(link_, slave, diagnosis);
    }
}

PlantView OwnMaster::view() const {
    PlantView view = finalView_.value_or(PlantView{dp_.mode(), link_.timeSince(start_), cycles_});
    if (!finalView_) {
        for (const auto& [address, slave] : dp_.slaves()) {
            const bool isOperating = dp_.mode() == dp::Mode::Operate && slave.isExchanging();
            view.slaves.push_back({address, stateOfHandler(slave), slave.isExchanging() ? slave.inputs() : Bytes(),
                                   isOperating ? slave.outputs() : Bytes(slave.outputs().size())});
        }
        if (dp_.isHeldInClear() && !allExchange()) {
            view.ownFindings.push_back({Severity::Warning, Rule::AutoClear,
                                        tr("Auto clear holds the master in Clear, as not every slave exchanges data."),
                                        tr("Mend or deactivate those slaves, and then choose Operate.")});
        }
        append(view.ownFindings, absence_ ? Findings{*absence_} : Findings());
        append(view.ownFindings, unreleased());
        append(view.ownFindings, leftOut_);
    }
    view.isArmed = isArmed_;
    view.running = planned_;
    view.faults = observer_.faults();
    view.began = began_;
    return view;
}

} // namespace bw::core
