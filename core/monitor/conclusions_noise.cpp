// Repeats and garbage that no other finding accounts for: see inquiry.h.
#include "core/monitor/inquiry.h"

#include <cmath>

namespace bw::core {
namespace {

using capture::Evidence;

/// The least number of events that is reported. Fewer may be chance.
constexpr std::int64_t kNoticeable = 3;

/// A station's repeats, and how much traffic it had in which to get them.
struct Share {
    int address = 0;
    std::int64_t repeats = 0;
    std::int64_t cycles = 0;
    std::int64_t bytes = 0;

    void operator+=(const Share& other) {
        *this = {address, repeats + other.repeats, cycles + other.cycles, bytes + other.bytes};
    }
    void operator-=(const Share& other) { *this += {0, -other.repeats, -other.cycles, -other.bytes}; }
};

double ratioOf(std::int64_t part, std::int64_t whole) {
    return static_cast<double>(part) / static_cast<double>(std::max<std::int64_t>(whole, 1));
}

/// Whether a station has several times its due of the repeats, and more than chance would give any of `stations`.
bool standsOut(const Share& one, const Share& all, std::size_t stations) {
    constexpr double kTimesItsDue = 3;
    // With few repeats, a strict test could never name a station. With many, it costs nothing.
    const double acceptedChance = one.repeats == all.repeats ? 0.025 : 0.001;
    // Noise hits long telegrams more often, and a loose contact hits each alike.
    const double due = std::max(ratioOf(one.bytes, all.bytes), ratioOf(one.cycles, all.cycles));
    const double got = ratioOf(one.repeats, all.repeats);
    if (due >= 1 || got * (1 - due) < kTimesItsDue * due * (1 - got)) {
        return false;
    }
    // The Chernoff bound of the binomial distribution's tail.
    const double surprise = got * std::log(got / due) + (got < 1 ? (1 - got) * std::log((1 - got) / (1 - due)) : 0);
    return std::exp(-surprise * static_cast<double>(all.repeats)) * static_cast<double>(stations) < acceptedChance;
}

/// Noise has no end that could be seen, so it counts as lasting for a while after its last sign.
Evidence lingering(Evidence evidence, const capture::Statistics& statistics) {
    evidence.isOpen = statistics.last - evidence.last < std::chrono::seconds(10);
    return evidence;
}

} // namespace

Findings concludeOnNoise(const Inquiry& inquiry) {
    const capture::Statistics& statistics = inquiry.statistics;
    std::int64_t illegals = statistics.countedIllegals();
    std::vector<Share> shares;
    Share all;
    for (int address = 0; address < kBroadcast.value(); ++address) {
        const capture::StationRecord& station = inquiry.at(address);
        if (inquiry.isDoubled(address)) {
            illegals -= station.illegals.count;
        } else if (station.answered > 0) {
            all += shares.emplace_back(address, station.disturbed.count, station.answered, station.bytes);
        }
    }
    Findings findings;
    const std::int64_t total = all.repeats;
    std::ranges::sort(shares, std::greater(), &Share::repeats);
    Evidence spread;
    int troubled = 0;
    for (const Share& share : shares) {
        const Evidence& evidence = inquiry.at(share.address).disturbed;
        if (share.repeats < kNoticeable || !standsOut(share, all, shares.size())) {
            spread.merge(evidence);
            troubled += share.repeats > 0 ? 1 : 0;
            continue;
        }
        all -= share;
        findings.push_back(inquiry.verdict(
            Severity::Warning, Rule::RepeatsAtStation, share.address, lingering(evidence, statistics),
            compose(tr("%1 of %2 repeated requests went to %3."), share.repeats, total, inquiry.label(share.address)),
            tr("The fault is close to it: check its connector, its shield and its stub line, and what switches heavy "
               "loads nearby.")));
    }
    if (spread.count >= kNoticeable) {
        spread.affected = statistics.illegals.affected;
        findings.push_back(
            inquiry.verdict(Severity::Warning, Rule::RepeatsSpread, std::nullopt, lingering(spread, statistics),
                            compose(tr("%1 requests had to be repeated, spread over %2 of %3 stations."), spread.count,
                                    troubled, shares.size()),
                            tr("The fault is on the line as a whole: check that exactly the two ends are terminated "
                               "and powered, the shield's bonding, and the length against the rate.")));
    } else if (findings.empty() && illegals > 0) {
        const bool matters = illegals >= kNoticeable || statistics.illegals.affected.any();
        capture::Evidence damage = lingering(statistics.illegals, statistics);
        damage.count = illegals;
        findings.push_back(
            inquiry.verdict(matters ? Severity::Warning : Severity::Note, Rule::DamagedTelegrams, std::nullopt, damage,
                            compose(tr("Damaged telegrams: %1. The masters hardly had to repeat any."), illegals),
                            tr("They may be damaged only where we listen: shorten the adapter's stub line, and switch "
                               "its terminator off.")));
    }
    return findings;
}

} // namespace bw::core
