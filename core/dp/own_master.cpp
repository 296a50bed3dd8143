#include "core/dp/own_master.h"

#include "core/base/text.h"
#include "core/diagnosis/explain.h"

#include <algorithm>

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using Step = dp::SlaveHandler::State;

dp::Class1Master::Options optionsFor(const Link& link, BitTime slotTime, bool takeOver) {
    constexpr int kSlotTimesPerToken = 40;
    return {takeOver, link.neededSlotTime() > 0_bits ? slotTime * kSlotTimesPerToken : 0_bits, link.neededSlotTime()};
}

SlaveState stateOf(const dp::SlaveHandler& slave) {
    if (slave.state() == Step::Deactivated) {
        return slave.set().active ? SlaveState::Stopped : SlaveState::Deactivated;
    }
    if (slave.isExchanging()) {
        return SlaveState::DataExchange;
    }
    const SlaveState told = core::stateOf(slave.diagData());
    const bool isOnItsWay = told == SlaveState::Stopped || told == SlaveState::DataExchange ||
                            (told == SlaveState::Locked && slave.state() != Step::Probe);
    return isOnItsWay ? SlaveState::Starting : told;
}

} // namespace

OwnMaster::OwnMaster(Link& link, const MasterSets& sets, bool takeOver)
    : link_(link),
      dp_(link.master(), sets.bus, sets.slaves, optionsFor(link, sets.bus.layer2.slotTime, takeOver)),
      responder_(dp_, 0),
      dpv1_(link.master()),
      start_(link.master().now()),
      lastProgress_(start_) {
    dp_.listener.cycle = std::bind_front(&OwnMaster::noteCycle, this);
    dp_.listener.slave = std::bind_front(&OwnMaster::noteChange, this);
    dp_.listener.unreleased = [this](const dp::Failure& failure) {
        unreleased_.push_back(
            {Severity::Error, "not-released", link_.explain(failure).error().message,
             tr("It has not confirmed the stop, so its outputs may stay as they are until its watchdog runs out."),
             failure.station.value()});
    };
    for (const dp::SlaveSet& slave : sets.slaves) {
        plannedActive_[slave.address] = slave.active;
    }
    link.master().setKnowsRing(std::ranges::all_of(link.master().ring().masters(), [&](Address master) {
        return link.planned(master) && link.planned(master)->isMaster();
    }));
}

OwnMaster::~OwnMaster() {
    link_.master().setKnowsRing(false);
}

bool OwnMaster::load(const MasterSets& sets) {
    for (const auto& entry : dp_.slaves()) {
        if (std::ranges::count(sets.slaves, entry.first, &dp::SlaveSet::address) == 0) {
            dp_.removeSlave(entry.first);
        }
    }
    for (dp::SlaveSet slave : sets.slaves) {
        const bool wasPlannedSo = std::exchange(plannedActive_[slave.address], slave.active) == slave.active;
        const dp::SlaveHandler* running = dp_.slave(slave.address);
        slave.active = running && wasPlannedSo ? running->set().active : slave.active;
        dp_.loadSlave(slave);
        if (!running || !slave.active) {
            dp_.slave(slave.address)->setOutputs({});
        }
    }
    return dp_.loadBus(sets.bus);
}

bool OwnMaster::isWhole() const {
    return std::ranges::all_of(
        dp_.slaves(), [](const auto& entry) { return entry.second.isExchanging() || !entry.second.set().active; });
}

void OwnMaster::noteCycle(BitTime start) {
    if (const auto before = std::exchange(lastWholeCycle_, isWhole() ? std::optional(start) : std::nullopt);
        before && lastWholeCycle_ && !finalView_ && !dp_.isHeldInClear()) {
        cycles_.add(toMilliseconds(start - *before, link_.master().parameters().rate) * 1000);
        lastProgress_ = start;
    }
    if (cycles_.count == lastCycle_ && !finalView_) {
        finalView_ = view();
        finalView_->device = deviceStateOf(link_);
        dp_.headFor(dp::Mode::Stop);
    }
}

void OwnMaster::noteChange(const dp::SlaveHandler& slave) {
    constexpr std::size_t kLongestBacklog = 1000; // a slave can change faster than its changes can be explained
    dpv1_.noteChange(slave);
    if (finalView_) {
        return;
    }
    if (changes_.size() >= kLongestBacklog) {
        std::erase_if(changes_, [&](const Change& change) { return change.slave == slave.set().address; });
    }
    changes_.push_back({slave.set().address, stateOf(slave), slave.diagnosis().value_or(dp::Diagnosis()),
                        slave.failure(), link_.master().now()});
}

Task<Findings> OwnMaster::explain(Change change) {
    const int address = change.slave.value();
    if (change.failure) {
        const bool isSilent = change.state == SlaveState::Missing;
        co_return Findings{{Severity::Error,
                            isSilent ? "station-missing" : "bad-answer",
                            link_.explain(*change.failure).error().message,
                            {},
                            address}};
    }
    if (change.state == SlaveState::Locked) {
        co_return Findings{{Severity::Error, "locked",
                            compose(tr("%1 belongs to master %2, so it is left alone."),
                                    labelOf(address, link_.project()), *change.diagnosis.owner),
                            tr("Stop that master, or ask to take its slaves over."), address}};
    }
    if (change.state == SlaveState::Stopped || change.state == SlaveState::Deactivated) {
        co_return Findings();
    }
    std::optional<Bytes> cfg;
    if (refusedItsStart(change.diagnosis)) {
        const auto read = co_await link_.client().read(change.slave, dp::Service::GetCfg);
        cfg = read ? std::optional(*read) : std::nullopt;
    }
    co_return troublesIn(change.diagnosis, address, link_.project(), cfg);
}

Task<> OwnMaster::catchUp(const PlantListener& listener, std::stop_token stop) {
    for (std::size_t left = changes_.size(); left > 0 && !changes_.empty() && !stop.stop_requested(); --left) {
        const Change change = std::move(changes_.front());
        changes_.pop_front();
        Findings findings = co_await explain(change);
        if (std::exchange(findings_[change.slave], findings) != findings && listener) {
            PlantView then = view();
            then.time = link_.timeSince(start_) - link_.timeSince(change.time);
            listener(then);
        }
    }
    co_return Done{};
}

PlantView OwnMaster::view() const {
    PlantView view = finalView_.value_or(PlantView{dp_.mode(), link_.timeSince(start_), cycles_});
    if (!finalView_) {
        for (const auto& [address, slave] : dp_.slaves()) {
            const bool isOperating = dp_.mode() == dp::Mode::Operate && slave.isExchanging();
            view.slaves.push_back({address, stateOf(slave), slave.isExchanging() ? slave.inputs() : Bytes(),
                                   isOperating ? slave.outputs() : Bytes(slave.outputs().size())});
        }
        if (dp_.isHeldInClear() && !isWhole()) {
            view.ownFindings.push_back({Severity::Warning, "auto-clear",
                                        tr("Auto clear holds the master in Clear, as not every slave exchanges data."),
                                        tr("Mend or deactivate those slaves, and then choose Operate.")});
        }
    }
    if (!finalView_) {
        append(view.ownFindings, unreleased_);
    }
    for (SlaveView& slave : view.slaves) {
        slave.findings = findings_.contains(slave.address) ? findings_.at(slave.address) : Findings();
    }
    return view;
}

std::chrono::milliseconds leastWatchdog(Link& link, std::size_t slaves) {
    const fdl::Parameters& bus = link.master().parameters();
    const BitTime longestCycle = bus.targetRotation + bus.slotTime * static_cast<std::int64_t>(slaves);
    return link.neededSlotTime() == 0_bits
               ? 0ms
               : std::max(1000ms, std::chrono::ceil<std::chrono::milliseconds>(toDuration(longestCycle * 4, bus.rate)));
}

void raiseWatchdog(dp::SetPrm& prm, const Station* planned, std::chrono::milliseconds least) {
    const bool offersBase1Ms = planned && planned->gsd && planned->gsd->device.settings.flag(gsd::Key::WatchdogBase1Ms);
    if (prm.watchdogTime(offersBase1Ms) < least) {
        prm.watchdogOn = true;
        prm.watchdog = {};
        prm.watchdog = dp::WatchdogFactors::atLeast(least, prm.watchdogTime(offersBase1Ms))
                           .value_or(dp::WatchdogFactors{255, 255});
    }
}

} // namespace bw::core
