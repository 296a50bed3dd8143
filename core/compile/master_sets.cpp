#include "core/compile/master_sets.h"

#include "core/base/text.h"

#include <algorithm>

namespace bw::core {

bool fitsTelegrams(const SlaveLayout& layout) {
    return !layout.cfg.empty() && std::ssize(layout.cfg) <= dp::kMaxData &&
           std::max(layout.lengths.inputBytes, layout.lengths.outputBytes) <= dp::kMaxData;
}

MasterSets setsOf(const Project& project, const Compiled& compiled, const Station& master) {
    using std::chrono::ceil;
    const std::chrono::milliseconds control(compiled.bus[BusValue::DataControl].value);
    MasterSets sets{{.address = Address(master.address),
                     .layer2 = compiled.bus.parametersFor(master),
                     .autoClear = project.autoClear,
                     .minSlaveInterval = ceil<dp::BusSet::Interval>(compiled.bus.minSlaveInterval),
                     .dataControlTime = ceil<dp::BusSet::ControlTime>(control),
                     .author = "Buswright"}};
    for (const CompiledSlave& slave : compiled.slaves) {
        const Station& station = *project.find(slave.id);
        // An inactive slave's errors do not stop a run, but it can be activated later. So include it only if it is
        // sound.
        const bool isHarmless = station.dp.active || (slave.usable && project.at(station.address) == &station);
        if (project.masterOf(station) == &master && isHarmless && fitsTelegrams(slave.layout) && station.address >= 0 &&
            station.address <= kHighestAssignable.value()) {
            const bool needsIt = station.gsd && station.gsd->device.settings.flag(gsd::Key::FailSafeRequired);
            sets.slaves.push_back(
                {slave.address, slave.prm, slave.layout.cfg, station.dp.active, station.dp.failSafe.value_or(needsIt)});
        }
    }
    return sets;
}

Result<const Station*> dpMasterOf(const Project& project, std::optional<int> address) {
    std::vector<const Station*> masters = project.byAddress();
    std::erase_if(masters, [](const Station* station) { return station->kind != StationKind::DpMaster; });
    QStringList addresses;
    for (const Station* master : masters) {
        if (master->address == address || masters.size() == 1) {
            return master;
        }
        addresses << toText(master->address);
    }
    return failure(masters.empty() ? tr("The project has no DP master. Add one.")
                                   : compose(tr("The project has the DP masters %1. Choose one by its address."),
                                             addresses.join(", ")));
}

Result<> checkRunnable(const Project& project, const Compiled& compiled, const Station& master) {
    for (const Finding& finding : compiled.findings) {
        const Station* station = finding.stationId ? project.find(*finding.stationId) : nullptr;
        const bool concernsIt = !station || station == &master ||
                                (station->isDpSlave() && station->dp.active && project.masterOf(*station) == &master);
        if (finding.severity == Severity::Error && concernsIt && !finding.cref && !finding.index) {
            return failure(compose(tr("The project has an error, so nothing was sent. %1"), finding.fullText()));
        }
    }
    return {};
}

} // namespace bw::core
