#include "core/compile/compile.h"

#include "core/base/text.h"
#include "core/compile/cable_checks.h"
#include "core/compile/feature_checks.h"
#include "core/compile/fms_checks.h"
#include "core/compile/master_checks.h"
#include "core/compile/safety.h"
#include "core/compile/slave_checks.h"
#include "core/compile/station_findings.h"
#include "core/devices/device_summary.h"
#include "protocol/adapter/port.h"

#include <algorithm>

namespace bw::core {
namespace {

using std::chrono::milliseconds;

bool isAddress(int address) {
    return address >= 0 && address <= kFactoryAddress.value();
}

void checkAddress(const Project& project, const Station& station, const BusTiming& bus,
                  const StationFindings& findings) {
    if (!isAddress(station.address) || (station.address == kFactoryAddress.value() && station.isMaster())) {
        findings.error(Rule::AddressRange, "address", tr("an address lies between 0 and 125."));
    } else if (station.address == kFactoryAddress.value()) {
        findings.error(Rule::AddressFactory, "address",
                       tr("126 is for new devices, which exchange no data there. Give it an address up to 125."));
    } else if (const Station* first = project.at(station.address); first != &station) {
        findings.error(Rule::AddressDoubled, "address",
                       compose(tr("\"%1\" has the same address. Address %2 is free."), first->title(),
                               project.freeAddress(station.address)));
    } else if (station.isMaster() && station.address > bus.parameters.highestStation.value()) {
        findings.error(
            Rule::AboveHsa, "address",
            compose(tr("it lies above the highest master address, %1, so no other master would let it into the ring."),
                    bus.parameters.highestStation));
    }
}

void checkDevice(const Station& station, const BusTiming& bus, const StationFindings& findings) {
    const gsd::Device& device = station.gsd->device;
    const BaudRate rate = bus.parameters.rate;
    if (const Findings& errors = station.gsd->errors; !errors.empty()) {
        findings.warning(Rule::GsdErrors, "gsd",
                         compose(tr("%1 has %2, so the station's bytes may be wrong. Line %3: %4"), station.gsd->name,
                                 summaryOf(errors), errors.front().line.value_or(1), errors.front().message));
    }
    if (device.isMaster() != station.isMaster()) {
        findings.error(
            Rule::GsdKind, "gsd",
            compose(device.isMaster() ? tr("%1 describes a master.") : tr("%1 describes a slave."), station.gsd->name));
    }
    if (!device.supports(rate)) {
        findings.error(Rule::RateUnsupported, "gsd",
                       compose(tr("it does not work at %1. Its GSD file offers: %2."), rate, ratesText(device)));
    } else if (const auto tsdr = device.settings.number(gsd::Key::MaxTsdr, rate); tsdr > bus.parameters.maxTsdr.bits) {
        findings.error(Rule::MaxTsdrShort, "gsd",
                       compose(tr("it may take %1 bits to answer, and the bus's max TSDR is %2."), *tsdr,
                               bus.parameters.maxTsdr.bits));
    }
}

void checkMaster(const Project& project, const Station& station, const StationFindings& findings) {
    if (station.isDp() && !station.gsd && !isDpRate(project.rate)) {
        findings.error(Rule::RateUnsupported, "gsd", compose(tr("DP has no rate of %1. Only FMS has."), project.rate));
    }
    if (station.isDpSlave() && !project.masterOf(station)) {
        if (station.dp.master) {
            findings.error(Rule::MasterUnknown, "master",
                           compose(tr("there is no master at address %1."), *station.dp.master));
        } else {
            findings.warning(Rule::MasterMissing, "master", tr("the project has no DP master to run it."));
        }
    }
    if (const auto most = station.gsd ? station.gsd->device.settings.number(gsd::Key::MaxSlaves) : std::nullopt) {
        const auto slaves = std::ranges::count_if(project.stations, [&](const Station& other) {
            return other.isDpSlave() && project.masterOf(other) == &station;
        });
        if (slaves > *most) {
            findings.error(Rule::TooManySlaves, "gsd", compose(tr("it has %1 slaves, and can run %2."), slaves, *most));
        }
    }
}

void setWatchdog(const Station& station, const BusTiming& bus, CompiledSlave& slave, const StationFindings& findings) {
    const milliseconds wanted(station.dp.watchdogMs.value_or(bus.watchdog().count()));
    if (wanted == milliseconds(0)) {
        if (slave.layout.lengths.outputBytes > 0) {
            findings.add(Severity::Note, Rule::WatchdogOff, "watchdog_ms",
                         tr("its watchdog is off, so its outputs stay as they are when the master fails."));
        }
        return;
    }
    const bool offersBase1Ms = station.hasWatchdogBaseBit();
    slave.prm.watchdogOn = true;
    const milliseconds base = slave.prm.watchdogTime(offersBase1Ms); // the factors are still 1 x 1
    const auto factors = wanted > milliseconds(0) ? dp::WatchdogFactors::atLeast(wanted, base) : std::nullopt;
    if (!factors) {
        findings.error(Rule::WatchdogRange, "watchdog_ms",
                       compose(tr("its watchdog is %1 ms, and must be from 0 to %2 ms."), wanted.count(),
                               (base * 255 * 255).count()));
        return;
    }
    slave.prm.watchdog = factors->withSecond(station.dp.watchdogFactor.value_or(0));
    slave.watchdog = slave.prm.watchdogTime(offersBase1Ms);
    const BitTime longest = std::max(bus.parameters.targetRotation, bus.cycle());
    if (toBitTime(slave.watchdog, bus.parameters.rate) <= longest) {
        findings.error(
            Rule::WatchdogShort, "watchdog_ms",
            compose(tr("its watchdog of %1 ms can run out between two polls, which may be %2 apart. %3 ms would do."),
                    slave.watchdog.count(), millisecondsText(toMilliseconds(longest, bus.parameters.rate)),
                    bus[BusValue::Watchdog].calculated));
    }
}

void finishSlave(const Station& station, const BusTiming& bus, CompiledSlave& slave, Findings& all) {
    Findings own = slave.layout.findings;
    append(own, checkSlave(station, slave.layout));
    append(own, checkFeatures(station, slave.layout));
    slave.usable = !hasErrors(own) && isAddress(station.address);
    slave.prm = {.sync = station.dp.sync,
                 .freeze = station.dp.freeze,
                 .minTsdr = static_cast<std::uint8_t>(bus.parameters.minTsdr.bits),
                 .ident = static_cast<std::uint16_t>(station.ident().value_or(0)),
                 .groups = station.dp.groups,
                 .userData = slave.layout.userPrm};
    setWatchdog(station, bus, slave, StationFindings(station, own));
    append(all, own);
}

} // namespace

const CompiledSlave* Compiled::find(StationId id) const {
    const auto found = std::ranges::find(slaves, id, &CompiledSlave::id);
    return found == slaves.end() ? nullptr : &*found;
}

Compiled compile(const Project& project) {
    Compiled result;
    const auto stations = project.byAddress();
    std::vector<dp::DataLengths> lengths;
    for (const Station* station : stations) {
        if (station->isDpSlave()) {
            const auto& layout =
                result.slaves.emplace_back(station->id, Address(station->address), layOut(*station)).layout;
            lengths.push_back({layout.lengths.inputBytes, layout.lengths.outputBytes});
        }
    }
    result.bus = calculateTiming(project, lengths);
    result.findings = checkTiming(project, result.bus);

    auto slave = result.slaves.begin();
    for (const Station* station : stations) {
        const StationFindings findings(*station, result.findings);
        checkAddress(project, *station, result.bus, findings);
        checkMaster(project, *station, findings);
        if (station->gsd) {
            checkDevice(*station, result.bus, findings);
        }
        if (station->isDpSlave()) {
            addRanges(result.addresses, project, *station, slave->layout);
            finishSlave(*station, result.bus, *slave++, result.findings);
        }
    }
    assignAddresses(result.addresses);
    append(result.findings, checkAddresses(project, result.addresses));
    append(result.findings, checkSafety(project, result.slaves));
    append(result.findings, checkMasterLimits(project, result));
    append(result.findings, checkFms(project));
    append(result.findings, checkCable(project));
    std::ranges::stable_sort(result.findings, {}, &Finding::severity);
    return result;
}

Result<int> usbSlotTime(const Project& project, bool lowLatency) {
    const BaudRate rate = project.rate;
    const BitTime needed = adapter::slotTimeFor(lowLatency ? adapter::kLowLatency : adapter::kUsualLatency, rate);
    if (needed.bits > infoOf(BusValue::SlotTime).max) {
        return failure(
            compose(tr("At %1 this adapter needs a slot time of %2, and PROFIBUS allows %3 bits. Choose a lower rate."),
                    rate, bitsText(needed, rate), infoOf(BusValue::SlotTime).max));
    }
    Project calculated = project;
    calculated.overrides.erase(BusValue::SlotTime);
    return static_cast<int>(std::max(needed, compile(calculated).bus.parameters.slotTime).bits);
}

} // namespace bw::core
