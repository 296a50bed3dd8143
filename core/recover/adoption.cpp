#include "core/recover/adoption.h"

#include "core/base/text.h"
#include "core/compile/station_findings.h"
#include "core/edit/new_stations.h"
#include "core/explain/pa_values.h"

#include <algorithm>

namespace bw::core {
namespace {

constexpr std::size_t kMostNamed = 4;

QString shortList(QStringList items) {
    const qsizetype more = items.size() - qsizetype{kMostNamed};
    items.resize(std::min<qsizetype>(items.size(), kMostNamed));
    return items.join("; ") + (more > 0 ? compose(tr("; and %1 more"), more) : QString());
}

/// A sort key for readings. The lower it is, the likelier the reading.
auto rankOf(const Reading& reading, const FoundSlave& slave, BaudRate rate) {
    const gsd::Device& device = reading.gsd->device;
    const QChar language = reading.gsd->name.right(1).toLower().append(' ').front();
    int vouchedFor = 0;
    for (std::size_t position = 0; position < reading.modules.size(); ++position) {
        vouchedFor +=
            slave.matchesOrderNumber(reading.identifierAt(position), *reading.modules[position].front()) ? 1 : 0;
    }
    return std::tuple(-vouchedFor, !device.supports(rate), !reading.gsd->errors.empty(),
                      toText(device.model()).simplified() != slave.model.simplified(), reading.modules.size(),
                      -device.revision(), language != 'd' && language != 'e');
}

/// Overrides only what the project would calculate differently.
void adoptValue(Project& project, BusValue value, std::int64_t found) {
    if (found != compile(project).bus[value].calculated) {
        project.overrides[value] = static_cast<int>(std::min<std::int64_t>(found, infoOf(value).max));
    }
}

/// Takes each value after those that it depends on.
void adoptLayer2(Project& project, const fdl::Parameters& bus) {
    using enum BusValue;
    for (const auto& [value, found] :
         std::initializer_list<std::pair<BusValue, std::int64_t>>{{GapFactor, bus.gapFactor},
                                                                  {HighestStation, bus.highestStation.value()},
                                                                  {Retries, bus.retries},
                                                                  {QuietTime, bus.quietTime.bits},
                                                                  {SetupTime, bus.setupTime.bits},
                                                                  {MinTsdr, bus.minTsdr.bits},
                                                                  {MaxTsdr, bus.maxTsdr.bits},
                                                                  {SlotTime, bus.slotTime.bits},
                                                                  {TargetRotation, bus.targetRotation.bits}}) {
        adoptValue(project, value, found);
    }
}

void adoptParameters(Project& project, const dp::BusSet& set) {
    project.autoClear = set.autoClear;
    adoptLayer2(project, set.layer2);
    const std::int64_t cycle = toBitTime(set.minSlaveInterval, set.layer2.rate).bits;
    if (cycle >= compile(project).bus[BusValue::Cycle].calculated && set.minSlaveInterval.count() > 1) {
        adoptValue(project, BusValue::Cycle, cycle);
    }
    adoptValue(project, BusValue::DataControl, std::chrono::milliseconds(set.dataControlTime).count());
}

/// Takes min TSDR from the slaves' Set_Prm, which carries no other bus parameter.
void adoptMinTsdr(Project& project, const std::vector<Adoption>& slaves) {
    const auto first = std::ranges::find_if(
        slaves, [](const Adoption& adoption) { return adoption.slave.prm && adoption.slave.prm->minTsdr > 0; });
    if (first != slaves.end() && first->slave.prm->minTsdr != compile(project).bus[BusValue::MinTsdr].value) {
        project.overrides.try_emplace(BusValue::MinTsdr, first->slave.prm->minTsdr);
    }
}

} // namespace

FoundBus foundIn(const MasterSets& sets) {
    FoundBus bus{.rate = sets.bus.layer2.rate, .masters = {sets.bus.address}, .parameters = sets.bus};
    for (const dp::SlaveSet& set : sets.slaves) {
        bus.slaves.push_back({set.address, set.prm.ident, set.cfg, set.prm, {}, set.failSafe, set.active});
        bus.slaves.back().extPrm = set.extPrm;
    }
    const auto hasVendorData = [](const dp::SlaveSet& set) {
        return set.type != 0 || !set.addressTable.empty() || !set.userData.empty();
    };
    if (!sets.bus.userData.empty() || std::ranges::any_of(sets.slaves, hasVendorData)) {
        bus.findings.push_back({Severity::Warning, Rule::VendorData,
                                tr("The master also holds address tables or other data in its vendor's own form, which "
                                   "a project cannot keep."),
                                tr("This upload is no full backup of it.")});
    }
    return bus;
}

void Adoption::choose(std::size_t reading) {
    chosen = reading;
    picks.assign(this->reading() ? this->reading()->modules.size() : 0, 0);
}

Findings Adoption::findings() const {
    Findings all;
    const Station adopted = station();
    const StationFindings findings(adopted, all);
    if (slave.isGuessed) {
        return all; // the code that made the sketch has already reported it
    }
    if (!reading()) {
        const QString cause =
            hasGsd ? tr("no GSD file with the ident number %1 gives its bytes, so it has raw identifiers: %2.")
                   : tr("no GSD file has its ident number, %1, so it has raw identifiers: %2.");
        findings.warning(
            hasGsd ? Rule::NoReading : Rule::GsdNotFound, "gsd",
            compose(cause, identText(slave.ident), slave.cfg) +
                (slave.prm ? QString() : ' ' + tr("If it needs parameters, it will not start without its file.")) +
                (hasGsd || !pa::isProfileIdent(slave.ident) ? QString() : ' ' + paIdentText(slave.ident)));
        return all;
    }
    QStringList others;
    const SlaveLayout layout = layOut(adopted);
    for (std::size_t number = 0; number < readings.size(); ++number) {
        // Another language or revision of the file does not count as a second reading if it gives the same result.
        const SlaveLayout other = layOut(stationOf(slave, &readings[number]));
        if (number != chosen && (other.userPrm != layout.userPrm ||
                                 !std::ranges::equal(other.modules, layout.modules, {}, &SlaveLayout::Slot::cfg,
                                                     &SlaveLayout::Slot::cfg))) {
            others << compose(tr("reading %1, %2 of %3"), number + 1, readings[number].text(),
                              readings[number].gsd->name);
        }
    }
    if (!others.isEmpty()) {
        findings.warning(Rule::AmbiguousReading, "modules",
                         compose(tr("it is taken for %1 of %2. Its bytes also fit %3."), reading()->text(),
                                 reading()->gsd->name, shortList(others)));
    }
    for (std::size_t position = 0; position < picks.size(); ++position) {
        QStringList names;
        const gsd::Module* picked = reading()->modules[position][picks[position]];
        const std::size_t identifier = reading()->identifierAt(position);
        const QString taken = '"' + toText(picked->name) + '"';
        for (const gsd::Module* module : reading()->modules[position]) {
            if (module != picked &&
                (slave.matchesOrderNumber(identifier, *module) || !slave.matchesOrderNumber(identifier, *picked))) {
                names << '"' + toText(module->name) + '"';
            }
        }
        if (!names.isEmpty()) {
            findings.inSlot(position).warning(
                Rule::AmbiguousModule, "modules",
                compose(tr("it is taken for %1. Look at the module, as these have the same bytes: %2."), taken,
                        shortList(names)));
        }
    }
    return all;
}

Project Proposal::project() const {
    Project project{.rate = bus.rate, .wire = bus.wire};
    for (const Address master : bus.masters) {
        project.add({.address = master.value(), .kind = StationKind::DpMaster});
    }
    for (const Adoption& adoption : slaves) {
        Station station = adoption.station();
        if (const auto owner = bus.owners.find(adoption.slave.address);
            owner != bus.owners.end() && bus.masters.size() > 1) {
            station.dp.master = owner->second.value();
        }
        project.add(std::move(station));
    }
    for (const Address other : bus.others) {
        project.add({.address = other.value(), .kind = StationKind::FmsSlave});
    }
    if (bus.masters.empty()) {
        project.add(newMaster(project));
        std::ranges::rotate(project.stations, project.stations.end() - 1);
    }
    if (bus.parameters) {
        adoptParameters(project, *bus.parameters);
    } else if (bus.announced) {
        adoptLayer2(project, *bus.announced);
    } else if (bus.measuredCycle) {
        fitRotationToWatchdogs(project, *bus.measuredCycle);
    }
    adoptMinTsdr(project, slaves);
    const int usual = compile(project).bus[BusValue::Watchdog].value;
    for (Station& station : project.stations) {
        station.dp.watchdogMs = station.dp.watchdogMs == usual ? std::nullopt : station.dp.watchdogMs;
    }
    return project;
}

Project Proposal::updated(const Project& old) const {
    Project result = project();
    const Compiled before = compile(old);
    int nextId = static_cast<int>(old.nextId()); // views know stations by their ids
    for (Station& station : result.stations) {
        const Station* known = old.at(station.address);
        const CompiledSlave* bytes = known ? before.find(known->id) : nullptr;
        const auto found = std::ranges::find(slaves, station.address,
                                             [](const Adoption& adoption) { return adoption.slave.address.value(); });
        const bool isSameSlave =
            bytes && found != slaves.end() && known->ident() == found->slave.ident &&
            bytes->layout.cfg == found->slave.cfg && (known->gsd || !station.gsd) &&
            (!found->slave.prm || (bytes->prm == found->slave.prm && bytes->layout.extPrm == found->slave.extPrm));
        if (isSameSlave || (known && !bytes && found == slaves.end() && known->isMaster() == station.isMaster())) {
            const auto master = station.dp.master;
            station = *known;
            station.dp.master = master;
        } else {
            station.id = static_cast<StationId>(nextId++);
            station.name = known && known->ident() == station.ident() ? known->name : QString();
            station.place = known ? known->place : Place();
        }
    }
    result.name = old.name;
    result.imprint = old.imprint;
    for (Station& station : result.stations) {
        // A slave that left its master to the project goes on doing so, where that comes to the same.
        const Station* known = old.find(station.id);
        if (known && result.masterOf(*known) == result.masterOf(station)) {
            station.dp.master = known->dp.master;
        }
    }
    if (!bus.parameters && !bus.announced && old.rate == result.rate) {
        result.overrides = old.overrides;
        result.autoClear = old.autoClear;
    }
    return result;
}

Findings Proposal::findings() const {
    Findings all = bus.findings;
    for (const Adoption& adoption : slaves) {
        append(all, adoption.findings());
    }
    if (std::ranges::any_of(slaves,
                            [](const Adoption& adoption) { return adoption.reading() && !adoption.slave.prm; })) {
        all.push_back({Severity::Note, Rule::DefaultParameters,
                       tr("A slave does not tell its parameters, so all have the defaults of their GSD files."),
                       tr("Check them before you run a plant with this project.")});
    }
    std::ranges::stable_sort(all, {}, &Finding::severity);
    return all;
}

Proposal propose(FoundBus bus, const std::vector<GsdHandle>& files) {
    Proposal proposal{std::move(bus)};
    for (const FoundSlave& slave : proposal.bus.slaves) {
        Adoption adoption{slave};
        for (const GsdHandle& file : files) {
            adoption.hasGsd = adoption.hasGsd || file->device.ident() == slave.ident;
            std::ranges::move(readingsOf(slave, file), std::back_inserter(adoption.readings));
        }
        std::ranges::stable_sort(adoption.readings, {},
                                 [&](const Reading& reading) { return rankOf(reading, slave, proposal.bus.rate); });
        adoption.choose(0);
        proposal.slaves.push_back(std::move(adoption));
    }
    return proposal;
}

void fitRotationToWatchdogs(Project& project, BitTime measuredCycle) {
    const Compiled compiled = compile(project);
    BitTime shortest = kNever;
    for (const CompiledSlave& slave : compiled.slaves) {
        shortest = slave.prm.watchdogOn ? std::min(shortest, toBitTime(slave.watchdog, project.rate)) : shortest;
    }
    if (shortest <= compiled.bus.parameters.targetRotation && measuredCycle < shortest) {
        project.overrides[BusValue::TargetRotation] = static_cast<int>(
            (std::max(measuredCycle, std::min(compiled.bus.cycle(), shortest - 2_bits)) + shortest).bits / 2);
    }
}

} // namespace bw::core
