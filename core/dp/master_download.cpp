// Loading a project into a class-1 master: see other_masters.h.
#include "core/base/text.h"
#include "core/dp/master_client.h"
#include "core/dp/other_masters.h"
#include "core/dp/slave_access.h"

#include <algorithm>

namespace bw::core {
namespace {

Task<Result<>> loadSlaves(MasterClient& client, const MasterSets& wanted, const std::vector<dp::SlaveSet>& old) {
    std::map<Address, Bytes> areas;
    for (const dp::SlaveSet& slave : old) {
        areas[slave.address] = Bytes(2); // a length of zero deletes it
    }
    for (const dp::SlaveSet& slave : wanted.slaves) {
        areas[slave.address] = encode(slave);
    }
    for (const auto& [slave, content] : areas) {
        const auto written = co_await client.explained(client.requester().writeArea(slave.value(), content));
        if (!written) {
            co_return failure(compose(tr("At slave %1: %2"), slave, written.error().message), written.error().kind);
        }
    }
    BW_CO_TRY_VALUE(const auto stored, co_await client.slaveSets());
    const auto [theirs, ours] = std::ranges::mismatch(stored, wanted.slaves);
    if (theirs != stored.end() || ours != wanted.slaves.end()) {
        co_return failure(compose(tr("What %1 has for slave %2 is not what was sent."), client.label(),
                                  ours != wanted.slaves.end() ? ours->address : theirs->address),
                          Error::Kind::Refused);
    }
    co_return {};
}

bool isMove(const MasterClient& client, const dp::BusSet& wanted) {
    return wanted.address != client.address() || wanted.layer2.rate != client.online().link.master().parameters().rate;
}

Task<Result<>> loadBus(MasterClient& client, const dp::BusSet& wanted, bool byBroadcast) {
    dp::MasterRequester& requester = client.requester();
    auto step = co_await client.explained(requester.writeArea(dp::kBusArea, encode(wanted)));
    if (step && byBroadcast) {
        dp::MasterRequester everybody(client.online().link.master(), kBroadcast);
        step = co_await client.explained(everybody.activateByBroadcast(dp::kBusArea));
    } else if (step) {
        step = co_await client.explained(requester.activate(dp::kBusArea, dp::kActivateBus));
    }
    if (!step) {
        co_return std::unexpected(step.error());
    }
    if (isMove(client, wanted)) {
        co_return {};
    }
    const auto stored = co_await client.busSet();
    if (stored && encode(*stored) != encode(wanted)) {
        co_return failure(compose(tr("%1 has other bus parameters than were sent."), client.label()),
                          Error::Kind::Refused);
    }
    co_return stored ? Result<>() : std::unexpected(stored.error());
}

/// We cannot produce a master's vendor-specific data, but what it has still holds for a slave with the same modules.
/// Its DP-V1 settings hold for the same device.
void keepVendorData(std::vector<dp::SlaveSet>& wanted, const std::vector<dp::SlaveSet>& old) {
    for (dp::SlaveSet& slave : wanted) {
        const auto before = std::ranges::find(old, slave.address, &dp::SlaveSet::address);
        if (before == old.end()) {
            continue;
        }
        if (before->prm.ident == slave.prm.ident && before->options != dp::SlaveOptions() &&
            dp::looksLikeDpv1(before->prm.userData) == dp::looksLikeDpv1(slave.prm.userData)) {
            const std::uint8_t alarmMode = slave.options.alarmMode;
            slave.options = before->options;
            slave.options.alarmMode =
                before->prm.userData == slave.prm.userData ? before->options.alarmMode : alarmMode;
        }
        if (before->cfg == slave.cfg) {
            slave.type = before->type;
            slave.addressTable = slave.addressTable.empty() ? before->addressTable : slave.addressTable;
            slave.userData = before->userData;
        }
    }
}

Result<> checkLine(Link& link, const fdl::Parameters& wanted, bool moves) {
    if (wanted.rate != link.master().parameters().rate) {
        if (moves) {
            return {};
        }
        return failure(compose(tr("The project has %1, and the bus runs at %2. Nothing was changed, as we would lose "
                                  "the master halfway. To give it the project's rate, ask to move it."),
                               wanted.rate, link.master().parameters().rate));
    }
    if (wanted.slotTime < link.neededSlotTime() || wanted.highestStation < link.address()) {
        return failure(
            compose(tr("With the project's bus parameters we could not stay in the ring, so nothing was changed. "
                       "We need a slot time of %1, and a highest master address of %2."),
                    bitsText(link.neededSlotTime(), wanted.rate), link.address()));
    }
    return {};
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<Findings>> download(MasterClient& client, MasterSets wanted, DownloadOptions options) {
    Link& link = client.online().link;
    BW_CO_TRY(checkLine(link, wanted.bus.layer2, options.moves));
    if (wanted.bus.address != client.address()) {
        const auto occupant = co_await dpClient(link).slaveDiag(wanted.bus.address, dp::Client::kPatientTries);
        if (wanted.bus.address == link.address() || occupant || occupant.error().status != dp::Status::NA) {
            co_return failure(compose(tr("Address %1 is in use, so nothing was changed."), wanted.bus.address));
        }
    }
    BW_CO_TRY_VALUE(const auto before, co_await client.status());
    BW_CO_TRY_VALUE(const auto old, co_await client.slaveSets());
    const auto oldBus = co_await client.busSet();
    if (oldBus) { // a master that was never loaded has none
        wanted.bus.userData = oldBus->userData;
    }
    keepVendorData(wanted.slaves, old);
    if (client.online().stop.stop_requested()) {
        co_return cancelled();
    }
    client.ignoreStops(); // a master with half a project would stay in Stop
    auto step = co_await client.changeMode(dp::Mode::Stop);
    if (!step) {
        co_return std::unexpected(step.error());
    }
    step = co_await loadSlaves(client, wanted, old);
    if (step) {
        step = co_await loadBus(client, wanted.bus, options.byBroadcast);
    }
    if (!step) {
        co_return failure(
            compose(tr("%1 The master stays in Stop, and may hold a part of the project. Download it again."),
                    step.error().message),
            Error::Kind::Refused);
    }
    const int address = client.address().value();
    if (isMove(client, wanted.bus)) {
        co_return Findings{
            {Severity::Warning, Rule::Downloaded,
             compose(tr("%1 has the project's slaves, and has agreed to go to address %2 at %3. It stays in Stop."),
                     client.label(), wanted.bus.address, wanted.bus.layer2.rate),
             tr("Its bus parameters could not be read back. Connect at that rate, read it there, and set its mode."),
             address}};
    }
    Findings findings{{Severity::Note,
                       Rule::Downloaded,
                       compose(tr("%1 has the project's bus parameters and %2; all were read back and found the same."),
                               client.label(), counted(std::ssize(wanted.slaves), tr("%1 slave"), tr("%1 slaves"))),
                       {},
                       address}};
    step = co_await client.changeMode(before.mode);
    if (!step) {
        findings.push_back({Severity::Error, Rule::ModeNotRestored, step.error().message,
                            compose(tr("It is not back in %1."), textOf(before.mode)), address});
    }
    co_return findings;
}

} // namespace

Result<Change<Findings>> downloadProject(Address master, const Project& project, const DownloadOptions& options) {
    BW_TRY_VALUE(const auto planned, dpMasterOf(project, master.value()));
    Project moved = project;
    moved.setAddress(planned->id, options.moves ? planned->address : master.value());
    const Station& station = *moved.find(planned->id);
    if (station.gsd && !station.gsd->device.settings.flag(gsd::Key::Download)) {
        return failure(compose(tr("%1 takes no download, according to %2."), station.label(), station.gsd->name));
    }
    const Compiled compiled = compile(moved);
    BW_TRY(checkRunnable(moved, compiled, station));
    MasterSets sets = setsOf(moved, compiled, station);
    for (dp::SlaveSet& slave : sets.slaves) {
        BW_TRY_VALUE(slave.addressTable,
                     options.withAddressTables ? addressTableOf(compiled.addresses, slave.address) : Bytes());
    }
    const QString moving =
        options.moves
            ? ' ' + compose(tr("If its address is not %1 or its rate not %2, it will take those, and stay in Stop."),
                            station.address, project.rate)
            : QString();
    const MasterClient::Job<Findings> job = [=](MasterClient& client) { return download(client, sets, options); };
    return Change<Findings>{
        tr("Load the master"),
        compose(tr("%1 will stop, with all outputs at zero. It will lose its present configuration, get the project's "
                   "bus parameters and %2, and then return to its mode."),
                (options.moves ? labelOf(master.value(), &project) : station.label()),
                counted(std::ssize(sets.slaves), tr("%1 slave"), tr("%1 slaves"))) +
            moving,
        &project, [=](const Online& online) { return MasterClient::run(online, master, job); }};
}

} // namespace bw::core
