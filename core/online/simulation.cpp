#include "core/online/simulation.h"

#include "core/base/text.h"
#include "core/project/station_findings.h"
#include "protocol/fma7/agent.h"
#include "protocol/sim/dp_master.h"
#include "protocol/sim/dp_slave.h"

namespace bw::core {
namespace {

using gsd::Key;

fdl::Identity identityOf(const Station& station) {
    const auto text = [&](Key key) {
        return toText(station.gsd ? station.gsd->device.settings.text(key) : "").toLatin1().toStdString();
    };
    return {text(Key::VendorName), station.gsd ? text(Key::ModelName) : "Simulated station", text(Key::HardwareRelease),
            text(Key::SoftwareRelease)};
}

sim::DpProfile profileOf(const Station& station, const CompiledSlave& slave) {
    const gsd::Settings* settings = station.gsd ? &station.gsd->device.settings : nullptr;
    const auto offers = [&](Key key) { return !settings || settings->flag(key); };
    return {.identity = identityOf(station),
            .ident = slave.prm.ident,
            .cfg = slave.layout.cfg,
            .userDataLength = slave.layout.userPrm.size(),
            .sync = offers(Key::Sync),
            .freeze = offers(Key::Freeze),
            .failSafe = offers(Key::FailSafe),
            .addressSettable = offers(Key::SetSlaveAdd),
            .watchdogBase1Ms = settings && settings->flag(Key::WatchdogBase1Ms),
            .maxDiagnosisLength = static_cast<std::size_t>(
                settings ? settings->number(Key::MaxDiagDataLen).value_or(dp::kMaxData) : dp::kMaxData)};
}

/// A device that would refuse its master's settings is still a device: only one without bytes is not.
bool canBeSimulated(const CompiledSlave& slave) {
    return !slave.layout.cfg.empty() && std::ssize(slave.layout.cfg) <= dp::kMaxData &&
           std::max(slave.layout.lengths.inputBytes, slave.layout.lengths.outputBytes) <= dp::kMaxData;
}

} // namespace

Simulation::Simulation(const Scenario& scenario) {
    const Compiled compiled = compile(scenario.project);
    parameters_ = compiled.bus.parameters;
    bus_.attach(metronome_);
    for (const Station& station : scenario.project.stations) {
        const CompiledSlave* slave = compiled.find(station.id);
        if (station.address == scenario.leftOut || (station.isMaster() && scenario.slavesOnly)) {
            continue;
        }
        if (station.address < 0 || station.address > kFactoryAddress.value() || (slave && !canBeSimulated(*slave))) {
            StationFindings(station, findings_)
                .warning("not-simulated", "", tr("it is left out of the simulation until its errors are mended."));
        } else if (station.isMaster()) {
            addMaster(station, scenario.project, compiled);
        } else {
            addSlave(station, compiled);
        }
    }
    for (const QString& line : scenario.script) {
        static_cast<void>(command(line)); // a line fails only for the station that is left out
    }

    // Long enough for the first master to claim the token, find the others one GAP address per token, and for all to
    // start their slaves.
    if (!masters_.empty()) {
        constexpr int kStartUpCycles = 10;
        const BitTime cycle = std::max(compiled.bus.cycle(), parameters_.slotTime * std::ssize(slaves_));
        const BitTime claim =
            parameters_.tokenLossTime(kFactoryAddress) + (parameters_.slotTime + wireTime(12)) * Address::kCount;
        const BitTime forOthers =
            masters_.size() == 1 ? 0_bits : parameters_.targetRotation * (parameters_.gapFactor + Address::kCount);
        bus_.runFor(std::min(claim + forOthers + cycle * kStartUpCycles, 20'000'000_bits));
    }
}

Simulation::~Simulation() = default;

void Simulation::addSlave(const Station& station, const Compiled& compiled) {
    const Address address(station.address);
    if (const CompiledSlave* slave = compiled.find(station.id)) {
        bus_.attach(*slaves_.emplace_back(
            std::make_unique<sim::DpSlave>(address, profileOf(station, *slave), parameters_.rate)));
        addFms(station, slaves_.back()->link(), parameters_.rate);
    } else {
        bus_.attach(*otherSlaves_.emplace_back(std::make_unique<fdl::Slave>(address)));
        otherSlaves_.back()->responder().setIdentity(identityOf(station));
        otherSlaves_.back()->setMinTsdr(parameters_.minTsdr);
        addFms(station, *otherSlaves_.back(), parameters_.rate);
    }
}

void Simulation::addMaster(const Station& station, const Project& project, const Compiled& compiled) {
    std::vector<dp::SlaveSetup> setups;
    for (const CompiledSlave& slave : compiled.slaves) {
        if (project.masterOf(*project.find(slave.id)) == &station && canBeSimulated(slave)) {
            setups.push_back({slave.address, slave.prm, slave.layout.cfg});
        }
    }
    // The bus's own pace needs no help; only a slave's or the user's wish for a slower one does.
    const BusFigure& cycle = compiled.bus[BusValue::Cycle];
    const BitTime interval = cycle.forcedBy || cycle.value > cycle.calculated ? compiled.bus.cycle() : 0_bits;
    auto& master = *masters_.emplace_back(std::make_unique<sim::DpMaster>(
        Address(station.address), compiled.bus.parametersFor(station), std::move(setups), interval));
    master.station().responder().setIdentity(identityOf(station));
    bus_.attach(master.station());
    addFms(station, master.station());
}

template <class... Link>
void Simulation::addFms(const Station& station, Link&... link) {
    if (station.speaksFms()) {
        agents_[station.address] = std::make_unique<fma7::Agent>(link..., setupOf(station));
    }
}

} // namespace bw::core
