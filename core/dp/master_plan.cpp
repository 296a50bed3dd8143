#include "core/dp/master_plan.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using std::chrono::milliseconds;

/// The watchdogs that the project leaves to be calculated are calculated for this line.
void fitToLine(const Link& link, const Project& project, MasterSets& sets, Findings& findings) {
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
            findings.push_back({Severity::Warning, Rule::WatchdogShort,
                                compose(tr("%1 has a watchdog of %2 ms, which a PC with this adapter may miss."),
                                        planned.label(), *chosen),
                                compose(tr("Set %1 ms, or leave it to be calculated."), least.count()),
                                planned.address});
        }
    }
}

} // namespace

Result<MasterPlan> planMaster(const Link& link, std::shared_ptr<const Project> project) {
    const Station* master = project->at(link.address().value());
    if (!master || !master->isMaster()) {
        return failure(
            compose(tr("The project has no master at our own address, %1. Connect with its master's address."),
                    link.address()));
    }
    BW_TRY_VALUE(const RunnableSets runnable, runnableSetsOf(*project, *master));
    MasterPlan plan{
        std::move(project), std::make_shared<const MasterSets>(runnable.sets), runnable.sets, {}, runnable.leftOut};
    fitToLine(link, *plan.project, plan.fitted, plan.findings);
    return plan;
}

std::chrono::milliseconds leastWatchdog(const Link& link, std::size_t slaves) {
    const fdl::Parameters& bus = link.master().parameters();
    const BitTime longestCycle = bus.targetRotation + bus.slotTime * static_cast<std::int64_t>(slaves);
    return link.neededSlotTime() == 0_bits
               ? 0ms
               : std::max(1000ms, std::chrono::ceil<std::chrono::milliseconds>(toDuration(longestCycle * 4, bus.rate)));
}

std::chrono::milliseconds watchdogOf(const dp::SetPrm& prm, const Station* planned) {
    return prm.watchdogTime(planned && planned->hasWatchdogBaseBit());
}

void raiseWatchdog(dp::SetPrm& prm, const Station* planned, std::chrono::milliseconds least) {
    if (watchdogOf(prm, planned) < least) {
        prm.watchdogOn = true;
        prm.watchdog = {};
        prm.watchdog =
            dp::WatchdogFactors::atLeast(least, watchdogOf(prm, planned)).value_or(dp::WatchdogFactors{255, 255});
    }
}

} // namespace bw::core
