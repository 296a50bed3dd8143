#include "core/monitor/conclusions.h"

#include "core/base/text.h"
#include "core/explain/bus_errors.h"

#include <algorithm>

namespace bw::core {
namespace {

using capture::Evidence;
using capture::StationRecord;
using capture::Statistics;

/// The least number of events that is reported. Fewer may be chance.
constexpr std::int64_t kNoticeable = 3;

QString timesText(std::int64_t count) {
    return count == 1 ? tr("once") : compose(tr("%1 times"), count);
}

class Detective {
public:
    Detective(const Statistics& statistics, const Project* project) : statistics_(statistics), project_(project) {}

    Findings conclude() {
        if (statistics_.telegrams == 0) {
            add(Severity::Warning, Rule::BusSilent, std::nullopt, {}, tr("Not a byte was heard."),
                tr("Check that a master is running, and that the adapter is on this cable."));
        }
        if (isUnreadable()) {
            add(Severity::Error, Rule::WrongRate, std::nullopt, statistics_.illegals,
                compose(tr("Hardly anything that arrives is a telegram. It begins with %1."), statistics_.firstGarbage),
                garbageAdvice());
            return findings_;
        }
        for (int address = 0; address < kBroadcast.value(); ++address) {
            const StationRecord& station = statistics_.stations.at(address);
            if (isDoubled(station)) {
                reportDoubled(address, station);
            } else {
                lookForSilence(address, station);
                append(findings_, explainSlave(statistics_, address, project_));
            }
            lookAtMaster(address, station);
        }
        lookForNoise();
        std::ranges::stable_sort(findings_, {}, &Finding::severity);
        return findings_;
    }

private:
    void add(Severity severity, Rule rule, std::optional<int> station, const Evidence& evidence, const QString& message,
             const QString& advice) {
        findings_.push_back({.severity = severity,
                             .rule = rule,
                             .message = message,
                             .advice = advice,
                             .station = station,
                             .telegrams = evidence.telegrams});
    }

    /// Whether the traffic is mostly garbage. In a master's own log, its requests are intact even at a wrong rate.
    bool isUnreadable() const {
        const bool onlyAnswers = statistics_.replies == 0 && statistics_.garbageBytes * 4 >= statistics_.bytes &&
                                 std::ranges::none_of(statistics_.stations, isDoubled);
        return statistics_.illegals && (onlyAnswers || statistics_.checkedFrames * 100 <= statistics_.garbageBytes);
    }

    /// Whether two stations seem to share this address. They answer at once, which garbles their answers.
    static bool isDoubled(const StationRecord& station) {
        return station.doubleAnswers.count >= kNoticeable ||
               (station.illegals.count >= kNoticeable && station.illegals.count >= 4 * station.answered);
    }

    void reportDoubled(int address, const StationRecord& station) {
        const bool garbles = station.illegals.count > station.doubleAnswers.count;
        add(Severity::Error, Rule::AddressDoubled, address, garbles ? station.illegals : station.doubleAnswers,
            compose(garbles ? tr("Two stations seem to have address %1: nearly every answer from there arrives "
                                 "damaged, %2 in all.")
                            : tr("Two stations have address %1: a request to it was answered twice, %2 in all."),
                    address, timesText(std::max(station.illegals.count, station.doubleAnswers.count))),
            tr("Unplug the station that should be there. If the address still answers, find the other by its address "
               "switch; if not, check this one's connector."));
    }

    void lookForSilence(int address, const StationRecord& station) {
        const QString label = labelOf(address, project_);
        if (station.lost) {
            add(station.isExchanging ? Severity::Warning : Severity::Error, Rule::StationLost, address, station.lost,
                compose(station.isExchanging ? tr("%1 dropped out of data exchange %2, and is back.")
                                             : tr("%1 dropped out of data exchange %2, and is not back."),
                        label, timesText(station.lost.count)),
                tr("Check its supply voltage and its connector. If those beyond it on the cable drop out too, look at "
                   "the cable before it."));
        } else if (station.isSilent && station.unanswered.count > 1) {
            add(Severity::Error, Rule::StationMissing, address, station.unanswered,
                compose(station.answered == 0 ? tr("%1 never answers: it was asked in vain %2.")
                                              : tr("%1 has stopped answering: it was asked in vain %2."),
                        label, timesText(station.unanswered.count)),
                tr("Check its power, its connector and its address switch, and that it can work at this rate."));
        }
    }

    void lookAtMaster(int address, const StationRecord& master) {
        const QString label = labelOf(address, project_);
        if (master.tokensLost) {
            add(Severity::Warning, Rule::TokenLost, address, master.tokensLost,
                compose(tr("%1 did not take the token, or lost it, %2."), label, timesText(master.tokensLost.count)),
                tr("Unless it was switched off, check its connector, that all masters have the same slot time, and "
                   "that none shares its address."));
        }
        const QString advice = tr("Its controller is in STOP, or auto clear has followed the failure of a slave.");
        if (master.isInClear == true) {
            add(Severity::Error, Rule::MasterClear, address, master.clears,
                compose(tr("%1 is in Clear: the outputs of all its slaves are off."), label), advice);
        } else if (master.fallsToClear) {
            add(Severity::Warning, Rule::MasterClear, address, master.fallsToClear,
                compose(tr("%1 went to Clear %2, which switched the outputs of all its slaves off."), label,
                        timesText(master.fallsToClear.count)),
                advice);
        }
    }

    /// Looks for line noise in the repeats and the garbage that no other finding accounts for.
    void lookForNoise() {
        std::int64_t all = 0;
        std::int64_t illegals = statistics_.countedIllegals();
        std::vector<std::pair<std::int64_t, int>> shares;
        Evidence first;
        for (int address = 0; address < kBroadcast.value(); ++address) {
            const StationRecord& station = statistics_.stations.at(address);
            if (isDoubled(station)) {
                illegals -= station.illegals.count;
            } else if (station.answered > 0) {
                shares.emplace_back(station.repeats.count - station.unansweredRepeats, address);
                all += shares.back().first;
            }
            if (station.repeats && first.telegrams.size() < Evidence::kMostKept) {
                first.add(station.repeats.telegrams.front());
            }
        }
        std::ranges::sort(first.telegrams);
        if (all >= kNoticeable && std::ranges::max(shares).first * 4 >= all * 3) {
            const auto [most, address] = std::ranges::max(shares);
            add(Severity::Warning, Rule::RepeatsAtStation, address, statistics_.stations.at(address).repeats,
                compose(tr("%1 of %2 repeated requests went to %3."), most, all, labelOf(address, project_)),
                tr("The fault is close to it: check its connector, its shield and its stub line, and what switches "
                   "heavy loads nearby."));
        } else if (all >= kNoticeable) {
            add(Severity::Warning, Rule::RepeatsSpread, std::nullopt, first,
                compose(tr("%1 requests had to be repeated, spread over %2 stations."), all,
                        std::ranges::count_if(shares, [](const auto& share) { return share.first > 0; })),
                tr("The fault is on the line as a whole: check that exactly the two ends are terminated and powered, "
                   "the shield's bonding, and the length against the rate."));
        } else if (illegals > 0) {
            add(Severity::Warning, Rule::DamagedTelegrams, std::nullopt, statistics_.illegals,
                compose(tr("Damaged telegrams: %1 of %2. The masters hardly had to repeat any."), illegals,
                        statistics_.telegrams),
                tr("They may be damaged only where we listen: shorten the adapter's stub line, and switch its "
                   "terminator off."));
        }
    }

    const Statistics& statistics_;
    const Project* project_;
    Findings findings_;
};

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
    return Detective(statistics, project).conclude();
}

} // namespace bw::core
