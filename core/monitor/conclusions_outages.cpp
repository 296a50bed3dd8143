// Stations that do not answer, or that share an address: see inquiry.h.
#include "core/monitor/cable_break.h"
#include "core/monitor/inquiry.h"

namespace bw::core {
namespace {

using capture::Evidence;
using capture::Outage;
using capture::StationRecord;
using namespace std::chrono_literals;

/// One entry for each set of stations. What a doubled address or a missing service explains is left out.
std::vector<Outage> foldedOutages(const Inquiry& inquiry) {
    std::vector<Outage> folded;
    for (const Outage& outage : inquiry.statistics.outages) {
        const int first = addressesIn(outage.stations).front();
        if (outage.stations.count() == 1 &&
            (inquiry.isDoubled(first) ||
             (!outage.wereExchanging && !outage.evidence.isOpen && inquiry.at(first).ignored))) {
            continue;
        }
        const auto same = std::ranges::find_if(folded, [&](const Outage& other) {
            return other.stations == outage.stations && other.wereExchanging == outage.wereExchanging;
        });
        if (same == folded.end()) {
            folded.push_back(outage);
        } else {
            same->evidence.merge(outage.evidence);
            same->stillOut |= outage.stillOut;
        }
    }
    return folded;
}

/// The stations that were well when these failed.
std::vector<int> othersThan(const Inquiry& inquiry, const capture::Stations& failed) {
    std::vector<int> others;
    for (int address = 0; address < kBroadcast.value(); ++address) {
        const StationRecord& station = inquiry.at(address);
        if (!failed.test(address) && (station.answered > 0 || station.isMaster) && !station.isSilent && !station.away) {
            others.push_back(address);
        }
    }
    return others;
}

Finding lostAlone(const Inquiry& inquiry, int address, Evidence evidence) {
    const StationRecord& station = inquiry.at(address);
    evidence.affected = station.lost.affected;
    evidence.affected.reset(address);
    const QString after = station.isExchanging || station.isSilent
                              ? tr("%1 dropped out of data exchange %2, and is back.")
                              : tr("%1 dropped out of data exchange %2. It answers again, but has not been started.");
    return inquiry.verdict(severityOf(evidence), Rule::StationLost, address, evidence,
                           compose(evidence.isOpen ? tr("%1 dropped out of data exchange %2, and is not back.") : after,
                                   inquiry.label(address), timesText(evidence.count)),
                           tr("Check its supply voltage and its connector."));
}

/// Puts the stations of a finding beneath it, each with how it stands now.
void addMembers(Finding& finding, const Inquiry& inquiry, const Outage& outage, Rule rule) {
    for (const int address : finding.stations) {
        const bool isOut = outage.stillOut.test(address);
        finding.effects.push_back(
            {isOut ? Severity::Error : Severity::Warning,
             rule,
             compose(isOut ? tr("%1 does not answer.") : tr("%1 answers again."), inquiry.label(address)),
             {},
             address});
    }
}

Finding lostTogether(const Inquiry& inquiry, const Outage& outage) {
    const std::vector<int> failed = addressesIn(outage.stations);
    Finding finding = inquiry.verdict(severityOf(outage.evidence), Rule::StationLost, failed.front(), outage.evidence,
                                      compose(tr("%1 dropped out of data exchange together, %2."),
                                              inquiry.label(failed), timesText(outage.evidence.count)),
                                      adviceForGroup(inquiry.project, failed));
    if (const auto cut = findCableBreak(inquiry.project, failed, othersThan(inquiry, outage.stations))) {
        finding.rule = cut->rule;
        finding.station = cut->station;
        finding.message = cut->message + ' ' + finding.message;
        finding.advice = cut->advice;
    }
    finding.stations = failed;
    addMembers(finding, inquiry, outage, Rule::StationLost);
    return finding;
}

Findings neverThere(const Inquiry& inquiry, const std::vector<Outage>& outages) {
    // A station that nobody asks for any more may have been a typing error in some tool.
    constexpr auto kStillWanted = 30s;
    Findings findings;
    Outage all;
    for (const Outage& outage : outages) {
        const int address = addressesIn(outage.stations).front();
        const StationRecord& station = inquiry.at(address);
        const bool lasts = outage.evidence.isOpen && inquiry.statistics.last - station.lastAsked < kStillWanted;
        Evidence evidence = outage.evidence;
        evidence.end(station.lastAsked);
        if (lasts) {
            all.evidence.merge(outage.evidence);
            all.stillOut = all.stations.set(address);
        }
        const QString lasting = station.sent == 0
                                    ? tr("%1 never answers, though a master keeps asking for it.")
                                    : tr("%1 has stopped answering, though a master keeps asking for it.");
        findings.push_back(
            lasts ? inquiry.verdict(
                        Severity::Error, Rule::StationMissing, address, outage.evidence,
                        compose(lasting, inquiry.label(address)),
                        tr("Check its power, its connector and its address switch, and that it can work at this rate."))
                  : inquiry.verdict(Severity::Note, Rule::StationMissing, address, evidence,
                                    compose(tr("%1 was asked in vain for a while."), inquiry.label(address))));
    }
    if (const auto cut =
            findCableBreak(inquiry.project, addressesIn(all.stations), othersThan(inquiry, all.stations))) {
        std::erase_if(findings, [](const Finding& finding) { return finding.severity == Severity::Error; });
        all.evidence.count = 1;
        findings.push_back(
            inquiry.verdict(Severity::Error, Rule::CableBroken, cut->station, all.evidence, cut->message, cut->advice));
        findings.back().stations = cut->stations;
        addMembers(findings.back(), inquiry, all, Rule::StationMissing);
    }
    return findings;
}

Finding doubledAddress(const Inquiry& inquiry, int address) {
    const StationRecord& station = inquiry.at(address);
    return inquiry.verdict(
        Severity::Error, Rule::AddressDoubled, address, station.doubleAnswers ? station.doubleAnswers : station.garbled,
        station.doubleAnswers
            ? compose(tr("Two stations have address %1: one request after another is answered twice."), address)
            : compose(tr("Two stations seem to have address %1: %2 answers in a row arrived damaged."), address,
                      station.longestGarbled),
        tr("Unplug the station that should be there. If the address still answers, find the other by its address "
           "switch; if not, check this one's connector."));
}

} // namespace

Findings concludeOnOutages(const Inquiry& inquiry) {
    Findings findings;
    std::vector<Outage> missing;
    for (const Outage& outage : foldedOutages(inquiry)) {
        if (!outage.wereExchanging) {
            missing.push_back(outage);
        } else {
            findings.push_back(outage.stations.count() > 1
                                   ? lostTogether(inquiry, outage)
                                   : lostAlone(inquiry, addressesIn(outage.stations).front(), outage.evidence));
        }
    }
    append(findings, neverThere(inquiry, missing));
    for (int address = 0; address < kBroadcast.value(); ++address) {
        const StationRecord& station = inquiry.at(address);
        if (inquiry.isDoubled(address)) {
            findings.push_back(doubledAddress(inquiry, address));
        } else if (station.ignored.count > 1) {
            findings.push_back(
                inquiry.verdict(Severity::Note, Rule::ServiceMissing, address, station.ignored,
                                compose(tr("%1 is running, but has ignored %2 requests for one service (%3)."),
                                        inquiry.label(address), station.ignored.count, nameOf(station.ignoredService)),
                                tr("It probably lacks that service. That is no fault of the bus.")));
        }
    }
    return findings;
}

} // namespace bw::core
