#include "core/monitor/conclusions.h"

#include "core/explain/bus_errors.h"
#include "core/monitor/inquiry.h"

namespace bw::core {
namespace {

using capture::Statistics;

/// Whether the traffic is mostly garbage. In a master's own log, its requests are intact even at a wrong rate.
bool isUnreadable(const Inquiry& inquiry) {
    const Statistics& statistics = inquiry.statistics;
    const bool onlyAnswers =
        statistics.replies == 0 && statistics.garbageBytes * 4 >= statistics.bytes &&
        std::ranges::none_of(statistics.stations, [](const auto& station) { return station.garbled.count > 0; });
    return statistics.illegals && (onlyAnswers || statistics.checkedFrames * 100 <= statistics.garbageBytes);
}

Findings concludeOnForeignFms(const Inquiry& inquiry) {
    capture::Stations stations;
    std::vector<std::int64_t> telegrams;
    for (const auto& [ends, conversation] : inquiry.statistics.conversations) {
        if (conversation.seemsForeignFms()) {
            stations.set(ends.lower.address).set(ends.higher.address).reset(kBroadcast.value());
            telegrams = telegrams.empty() ? conversation.foreignFms.telegrams : telegrams;
        }
    }
    if (stations.none()) {
        return {};
    }
    return {{.severity = Severity::Note,
             .rule = Rule::WireUnknown,
             .message = compose(tr("These stations seem to speak FMS with other wire values than Buswright has: %1. "
                                   "That is no fault of the bus."),
                                listText(addressesIn(stations))),
             .advice = tr("Save the capture, and learn the values from it: with \"fms learn\", or under Wire values in "
                          "the FMS monitor."),
             .telegrams = telegrams}};
}

void putAutoClearUnderItsCause(Findings& findings, const Inquiry& inquiry) {
    for (auto clear = findings.begin(); clear != findings.end();) {
        const auto cause = std::ranges::find_if(findings, [&](const Finding& other) {
            const bool isFailure = other.rule == Rule::StationLost || other.rule == Rule::CableBroken;
            return clear->rule == Rule::MasterClear && isFailure &&
                   inquiry.at(*other.station).master == clear->station && other.course->came <= clear->course->came;
        });
        if (cause == findings.end()) {
            ++clear;
            continue;
        }
        cause->severity = std::min(cause->severity, clear->severity);
        cause->effects.push_back(*clear);
        clear = findings.erase(clear);
    }
}

} // namespace

Findings garbageIn(const Statistics& statistics) {
    if (statistics.countedIllegals() == 0) {
        return {};
    }
    return {{.rule = Rule::Garbage,
             .message = compose(tr("Runs of bytes that are no telegrams: %1. The first begins with %2."),
                                statistics.countedIllegals(), statistics.firstGarbage),
             .advice = garbageAdvice(),
             .telegrams = statistics.illegals.telegrams}};
}

Findings explainTraffic(const Statistics& statistics, const Project* project) {
    const Inquiry inquiry{statistics, project};
    if (statistics.telegrams == 0) {
        return {{Severity::Warning, Rule::BusSilent, tr("Not a byte was heard."),
                 tr("Check that a master is running, and that the adapter is on this cable.")}};
    }
    if (isUnreadable(inquiry)) {
        capture::Evidence evidence = statistics.illegals;
        evidence.isOpen = true;
        return {inquiry.verdict(
            Severity::Error, Rule::WrongRate, std::nullopt, evidence,
            compose(tr("Hardly anything that arrives is a telegram. It begins with %1."), statistics.firstGarbage),
            garbageAdvice())};
    }
    Findings findings = concludeOnOutages(inquiry);
    for (int address = 0; address < kBroadcast.value(); ++address) {
        if (inquiry.at(address).sent > 0 && !inquiry.isDoubled(address)) {
            append(findings, concludeOnDp(inquiry, address));
            append(findings, concludeOnDiagnoses(inquiry, address));
            append(findings, concludeOnSignals(inquiry, address));
        }
    }
    for (const auto conclude : {concludeOnRing, concludeOnTiming, concludeOnNoise, concludeOnForeignFms}) {
        append(findings, conclude(inquiry));
    }
    if (project && project->autoClear) {
        putAutoClearUnderItsCause(findings, inquiry);
    }
    std::ranges::stable_sort(findings, {}, [](const Finding& finding) {
        return std::pair(finding.severity, finding.station.value_or(kBroadcast.value()));
    });
    return findings;
}

std::vector<int> undiagnosedIn(const Statistics& statistics) {
    std::vector<int> slaves;
    for (int address = 0; address < kBroadcast.value(); ++address) {
        if (statistics.stations.at(address).isExchanging && !statistics.stations.at(address).diagnosis) {
            slaves.push_back(address);
        }
    }
    return slaves;
}

QString undiagnosedText(const Statistics& statistics) {
    const std::vector<int> slaves = undiagnosedIn(statistics);
    return slaves.empty() ? QString()
                          : compose(tr("A diagnosis from before we listened cannot be seen, as a slave sends it only "
                                       "once. None went by for these stations: %1."),
                                    listText(slaves));
}

} // namespace bw::core
