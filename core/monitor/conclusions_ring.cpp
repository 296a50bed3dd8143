// Masters, their token, and pauses on the bus: see inquiry.h.
#include "core/base/clock.h"
#include "core/monitor/inquiry.h"

namespace bw::core {
namespace {

using capture::Evidence;
using capture::StationRecord;

void addUnpolled(Finding& finding, const Inquiry& inquiry, int master) {
    if (const std::vector<int> slaves = inquiry.slavesOf(master); !slaves.empty() && !finding.isOver()) {
        finding.effects.push_back(
            {.rule = Rule::StationLost,
             .message = compose(tr("Nobody polls %1, so their watchdogs switch their outputs off."), listText(slaves)),
             .stations = slaves});
    }
}

Finding lockedOut(const Inquiry& inquiry, int address) {
    const StationRecord& master = inquiry.at(address);
    Evidence evidence = master.lockedOut;
    evidence.affected = master.away.affected | master.tokensLost.affected;
    const bool didHarm = evidence.isOpen || evidence.affected.any();
    const QString skipper = toText(master.skippedBy.value_or(0));
    Finding finding = inquiry.verdict(
        didHarm ? Severity::Error : Severity::Warning, Rule::MasterLockedOut, address, evidence,
        evidence.isOpen
            ? compose(tr("%1 is kept from the token: master %2 never passes it on, though it answers as a master."),
                      inquiry.label(address), skipper)
            : compose(
                  tr("%1 was kept from the token %2: master %3 did not pass it on, though it answered as a master."),
                  inquiry.label(address), timesText(evidence.count), skipper),
        compose(tr("Take master %1 off the bus, or restart master %2. Then check that both have the same slot time and "
                   "highest station address."),
                skipper, address));
    if (master.tokensLost) {
        finding.effects.insert(finding.effects.begin(),
                               {Severity::Warning,
                                Rule::TokenLost,
                                tr("It began when the token was lost, and another master claimed it."),
                                {},
                                address});
    }
    addUnpolled(finding, inquiry, address);
    return finding;
}

Finding tokenLost(const Inquiry& inquiry, int address) {
    const StationRecord& master = inquiry.at(address);
    Evidence evidence = master.away;
    evidence.merge(master.tokensLost);
    evidence.count = std::max(master.away.count, master.tokensLost.count); // A loss mostly puts it out of the ring too.
    const bool runsSlaves = !inquiry.slavesOf(address).empty();
    // A programming device comes and goes.
    const bool hasOnlyLeft = !runsSlaves && !master.tokensLost && evidence.count == 1;
    const Severity gravest = evidence.isOpen && runsSlaves ? Severity::Error : Severity::Warning;
    Finding finding = inquiry.verdict(
        hasOnlyLeft ? Severity::Note : gravest, Rule::TokenLost, address, evidence,
        evidence.isOpen ? compose(tr("%1 no longer takes the token, and is out of the ring."), inquiry.label(address))
                        : compose(tr("%1 did not take the token, or lost it, %2."), inquiry.label(address),
                                  timesText(evidence.count)),
        tr("Unless it was switched off, check its connector, that all masters have the same slot time, and that none "
           "shares its address."));
    addUnpolled(finding, inquiry, address);
    return finding;
}

Finding inClear(const Inquiry& inquiry, int address) {
    const Evidence& clears = inquiry.at(address).clears;
    return inquiry.verdict(
        severityOf(clears), Rule::MasterClear, address, clears,
        clears.isOpen ? compose(tr("%1 is in Clear: the outputs of all its slaves are off."), inquiry.label(address))
                      : compose(tr("%1 went to Clear %2, which switched the outputs of all its slaves off."),
                                inquiry.label(address), timesText(clears.count)),
        tr("Its controller is in STOP, or auto clear has followed the failure of a slave."));
}

Finding busSilent(const Inquiry& inquiry) {
    const Evidence& pauses = inquiry.statistics.pauses;
    const QString past =
        pauses.count == 1
            ? compose(tr("Nothing was sent for %1: the master had stopped."), durationText(pauses.last - pauses.first))
            : compose(tr("The bus fell silent %1: the master had stopped."), timesText(pauses.count));
    Finding finding = inquiry.verdict(
        severityOf(pauses), Rule::BusSilent, std::nullopt, pauses,
        pauses.isOpen ? tr("The bus has fallen silent: no master sends any more.") : past,
        tr("Check the controller's power and its connector, and the cable between it and this adapter."));
    for (int address = 0; address < kBroadcast.value(); ++address) {
        if (inquiry.at(address).isMaster && !inquiry.at(address).away.isOpen) {
            addUnpolled(finding, inquiry, address);
        }
    }
    return finding;
}

} // namespace

Findings concludeOnRing(const Inquiry& inquiry) {
    Findings findings;
    for (int address = 0; address < kBroadcast.value(); ++address) {
        const StationRecord& master = inquiry.at(address);
        if (master.lockedOut) {
            findings.push_back(lockedOut(inquiry, address));
        } else if (master.tokensLost || (master.away && master.successor)) {
            findings.push_back(tokenLost(inquiry, address));
        }
        if (master.clears) {
            findings.push_back(inClear(inquiry, address));
        }
    }
    // A hole in a recording looks like a pause, but leaves the slaves running.
    if (const Evidence& pauses = inquiry.statistics.pauses;
        pauses.isOpen || pauses.affected.any() || (pauses && inquiry.statistics.hasSeenSilence)) {
        findings.push_back(busSilent(inquiry));
    }
    if (const Evidence& stalls = inquiry.statistics.stalls) {
        findings.push_back(inquiry.verdict(
            stalls.affected.any() ? Severity::Warning : Severity::Note, Rule::ComputerStalled, std::nullopt, stalls,
            compose(tr("This computer stood still %1. That is no fault of the bus."), timesText(stalls.count)),
            tr("Telegrams of that time may be missing. Switch off its power saving, and close other programs.")));
    }
    return findings;
}

} // namespace bw::core
