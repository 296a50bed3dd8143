// Response and idle times against the bus parameters: see inquiry.h.
#include "core/compile/bus_timing.h"
#include "core/monitor/inquiry.h"

namespace bw::core {
namespace {

/// What a master has broadcast, or else what the project says if it has a master on this bus.
std::optional<fdl::Parameters> parametersOf(const Inquiry& inquiry, BaudRate rate) {
    const Project* project = inquiry.project;
    const auto isHeard = [&](const Station& station) {
        return station.isMaster() && station.address >= 0 && station.address < kBroadcast.value() &&
               inquiry.at(station.address).isMaster;
    };
    if (inquiry.statistics.announced || !project || project->rate != rate ||
        std::ranges::none_of(project->stations, isHeard)) {
        return inquiry.statistics.announced;
    }
    return calculateTiming(*project, {}).parameters;
}

capture::Evidence evidenceOf(capture::Gaps::Extremes extremes) {
    std::ranges::sort(extremes, {}, [](const capture::Gaps::Sample& sample) { return sample.at.number; });
    capture::Evidence evidence;
    for (const capture::Gaps::Sample& sample : extremes) {
        evidence.add(sample.at);
    }
    return evidence;
}

} // namespace

Findings concludeOnTiming(const Inquiry& inquiry) {
    // EN 50170: a station finds the start of a request only after TSYN, and no responder is quicker than one character.
    constexpr BitTime kSynchronisation{33};
    constexpr BitTime kTolerance{3};
    const capture::Statistics& statistics = inquiry.statistics;
    if (!statistics.hasExactTimes()) {
        return {};
    }
    const BaudRate rate = *statistics.likelyRate();
    const auto bus = parametersOf(inquiry, rate);
    const BitTime earliest = statistics.announced ? statistics.announced->minTsdr : kCharacter;
    Findings findings;
    for (int address = 0; address < kBroadcast.value(); ++address) {
        const capture::StationRecord& station = inquiry.at(address);
        const auto add = [&](Rule rule, const capture::Gaps::Extremes& extremes, BitTime limit, const QString& pattern,
                             const QString& advice) {
            findings.push_back(
                inquiry.verdict(Severity::Warning, rule, address, evidenceOf(extremes),
                                compose(pattern, inquiry.label(address),
                                        bitsText(toBitTime(extremes.back().gap, rate), rate), limit.bits),
                                advice));
        };
        if (bus && station.response.longestThree.back().gap > toDuration(bus->maxTsdr + kTolerance, rate)) {
            add(Rule::ResponseSlow, station.response.longestThree, bus->maxTsdr,
                tr("%1 takes %2 or more to answer, and max TSDR is %3 bits."),
                tr("Raise max TSDR and the slot time in every master."));
        }
        // The first answers of a slave come before it is told min TSDR.
        if (station.response.count > 2 && station.response.mean() < toDuration(earliest - kTolerance, rate)) {
            add(Rule::ResponseEarly, station.response.shortestThree, earliest,
                tr("%1 answers after only %2, and min TSDR is %3 bits."),
                tr("Its master or a repeater may not be listening yet. Raise min TSDR."));
        }
        if (station.idle.shortestThree.back().gap < toDuration(kSynchronisation - kTolerance, rate)) {
            add(Rule::IdleShort, station.idle.shortestThree, kSynchronisation,
                tr("%1 leaves the bus idle for only %2 before a request, and stations need %3 bits."),
                tr("Slaves may miss such requests. Check that master's bus parameters."));
        }
    }
    return findings;
}

} // namespace bw::core
