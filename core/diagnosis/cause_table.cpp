#include "core/diagnosis/cause_table.h"

#include "core/diagnosis/cable_break.h"
#include "core/diagnosis/reported.h"

#include <algorithm>
#include <numeric>

namespace bw::core {
namespace {

using Kinds = std::vector<FaultKind>;

/// of a device, after its power has come
constexpr std::chrono::seconds kLongestStart{5};

Kinds operator+(Kinds some, const Kinds& more) {
    some.insert(some.end(), more.begin(), more.end());
    return some;
}

/// It was gone for no more than the few requests that noise can swallow.
bool isBrief(const Suspicion& it) {
    constexpr int kCycles = 4;
    return !it.effectSpan.lasts() && it.lengthOf(it.effectSpan) <= it.effect.cycle * kCycles;
}

bool isOver(const Suspicion& it) {
    return !it.effectSpan.lasts();
}

std::ptrdiff_t occurrencesBetween(const Fault& fault, Time from, Time until) {
    const auto firstFrom = [&](Time time) {
        return std::ranges::lower_bound(fault.spans, time, {}, &Fault::Span::came);
    };
    return firstFrom(until) - firstFrom(from);
}

bool keepsComing(const Suspicion& it) {
    constexpr int kSeveral = 5;
    return occurrencesBetween(it.effect, it.causeSpan.came - it.margin(), it.endOf(it.causeSpan) + it.margin()) >=
           kSeveral;
}

/// The slave's usual cycle leaves its watchdog room, so something has held it up.
bool wasHeldUp(const Suspicion& it) {
    const FaultDetails& details = it.effect.details;
    return details.limit == Time() || details.usual * 2 < details.limit;
}

/// Each station that it hits has had a repeat in every few cycles.
bool isHeavy(const Suspicion& it) {
    constexpr int kCyclesPerRepeat = 20;
    constexpr int kFewestRepeats = 8;
    const std::int64_t stations =
        it.cause.kind == FaultKind::RepeatsSpread ? it.cause.details.total : std::ssize(it.cause.stations);
    return it.causeSpan.events >= kFewestRepeats &&
           it.cause.cycle * it.causeSpan.events * kCyclesPerRepeat > it.lengthOf(it.causeSpan) * stations;
}

bool holdFillsGap(const Suspicion& it) {
    constexpr int kLargestPart = 3;
    return it.cause.details.measured * kLargestPart > it.effect.details.measured;
}

bool liesBeyondBreak(const Suspicion& it) {
    return findCableBreak(it.names, it.cause.stations, it.cause.details.others).has_value();
}

bool endsTogether(const Suspicion& it) {
    return it.endOf(it.effectSpan) <=
           it.endOf(it.causeSpan) + it.margin() * 4 + (it.causeSpan.lasts() ? Time() : kLongestStart);
}

/// Steady noise began when the station went, and lasted as long as it was gone.
bool noiseFollowsOutage(const Suspicion& it) {
    constexpr int kFewestEvents = 5;
    constexpr int kIntervals = 8;
    constexpr int kFewestCycles = 4;
    constexpr std::chrono::seconds kLongestLull{10}; // after which noise is known to be over
    const Time length = it.lengthOf(it.effectSpan);
    const Time slack = it.margin() + length / it.effectSpan.events * kIntervals;
    // Its terminator has power again while the station is still starting.
    const Time starting = it.causeSpan.lasts() ? Time() : std::min<Time>(kLongestStart, length / 2);
    const Time early = it.endOf(it.causeSpan) - it.endOf(it.effectSpan);
    const bool endsWithIt = it.effectSpan.lasts() ? it.endOf(it.causeSpan) + kLongestLull >= it.all.now
                                                  : early >= -slack && early <= slack + starting;
    const Time delay = it.effectSpan.came - it.causeSpan.came;
    const bool beginsWithIt = delay >= -it.aftermath() && delay <= slack && delay < length / 2;
    const bool isTelling =
        it.effectSpan.events >= kFewestEvents && it.lengthOf(it.causeSpan) > it.cause.cycle * kFewestCycles;
    return isTelling && beginsWithIt && endsWithIt;
}

bool spoilsLine(const Suspicion& it) {
    const auto damage = std::ranges::find(it.all.list, FaultKind::Damage, &Fault::kind);
    return damage != it.all.list.end() && std::ranges::any_of(damage->spans, [&](const Fault::Span& span) {
               return noiseFollowsOutage({it.cause, it.causeSpan, *damage, span, it.all, it.names, it.scope});
           });
}

/// Of a station that was never heard, only the project can say that the noise is its doing.
bool noiseFollowsMissingEnd(const Suspicion& it) {
    return isAtEndOfSegment(it.names, it.cause.stations.front()) == true && noiseFollowsOutage(it);
}

bool hitsOneStation(const Suspicion& it) {
    return it.effect.kind != FaultKind::RepeatsSpread || it.effect.details.count <= 1;
}

/// Most drop-outs of that hour are at this station, so it has a fault of its own, whatever else disturbs the bus.
bool hasMostDropOuts(const Suspicion& it) {
    constexpr int kSeveral = 3;
    constexpr std::chrono::minutes kAround{30};
    const auto countIn = [&](const Fault& fault) {
        return occurrencesBetween(fault, it.effectSpan.came - kAround, it.effectSpan.came + kAround);
    };
    std::ptrdiff_t all = 0;
    for (const Fault& fault : it.all.list) {
        all += fault.kind == FaultKind::GivenUp ? countIn(fault) : 0;
    }
    return countIn(it.effect) >= kSeveral && countIn(it.effect) * 2 > all;
}

/// The drop-outs are as spread as the noise.
bool dropsAnyone(const Suspicion& it) {
    constexpr int kSeveral = 3;
    const bool areSpread =
        it.effect.spans.size() == 1 || std::ranges::count(it.all.list, FaultKind::GivenUp, &Fault::kind) >= kSeveral;
    return it.cause.details.count > 1 && areSpread && !hasMostDropOuts(it);
}

bool beginsDuring(const Suspicion& it) {
    return it.effectSpan.came >= it.causeSpan.came - it.margin() &&
           it.effectSpan.came <= it.endOf(it.causeSpan) + it.margin();
}

bool isSubset(const Suspicion& it) {
    return it.effect.stations.size() < it.cause.stations.size();
}

/// The same stations go and come again and again, so one that a short gap hits alone belongs to them.
bool isPartOfSeries(const Suspicion& it) {
    return it.cause.spans.size() > 1 && isOver(it) && isSubset(it);
}

bool hasSameStation(const Suspicion& it) {
    return std::ranges::any_of(it.effect.stations, [&](int station) { return it.cause.isAbout(station); });
}

bool tellsOfBrokenBackplane(const Suspicion& it) {
    const Findings told = reportedIn(it.cause, it.cause.details.configuration, it.names);
    return std::ranges::count(told, Rule::BackplaneBroken, &Finding::rule) > 0 && endsTogether(it);
}

/// By auto clear, or as a controller stops that has no program for the failure.
bool stopsItsMaster(const Suspicion& it) {
    constexpr std::chrono::milliseconds kReaction{500};
    constexpr std::chrono::seconds kDataControlTime{3}; // at the most, with usual watchdogs
    const Time delay = it.effectSpan.came - it.causeSpan.came;
    const bool mayClear =
        (it.names && it.names->autoClear) || (it.cause.kind == FaultKind::Lost && delay < kDataControlTime);
    const bool isAutoClear = mayClear && it.effectSpan.came <= it.endOf(it.causeSpan);
    return it.cause.master == it.effect.station() && delay >= Time() &&
           (isAutoClear || delay < kReaction + it.cause.cycle * 2);
}

std::vector<CauseRule> makeTable() {
    using enum FaultKind;
    using enum CauseRule::Relation;
    using enum CauseRule::Who;
    using enum CauseRule::When;

    const Kinds deadLine{Jam, TurnedToGarbage, WrongRate};
    const Kinds silence{Stall, BusSilent, Pause};
    const Kinds noise{RepeatsSpread, RepeatsAtStation, Damage};
    const Kinds absence{Lost, Missing, PlanMissing};
    const Kinds watchdog{WatchdogRanOut, WatchdogNear};
    const Kinds leaving{RefusedExchange, LeftExchange, LapsedStart, StartedOver};
    const Kinds comingBack{CameBackBlank, CameBackRunning};
    const Kinds ring{TokenDropped, TokenDamaged, MasterAway, LockedOut, TokenKept};

    // clang-format off
    return {
        // What only looks like a fault of its own
        {deadLine, RulesOut, {Doubled, AnswersGarbled, LateAnswers, NoiseSource, AddressWrong, ServiceMissing, ResponseSlow,
                              ResponseEarly, IdleShort, RepeatsAtStation, NobodyAnswers}, Anyone, Within},
        {{LateAnswers}, RulesOut, {Doubled, AnswersGarbled, LengthMismatch, Restarted}, Same, Overlapping},
        {{Doubled}, RulesOut, {Restarted, RepeatsAtStation, AddressWrong, LengthMismatch, NeverStarted, NoiseSource}, Same, Overlapping},
        {{Doubled}, RulesOut, {RepeatsAtStation}, Same, Covered},
        {{Lost}, RulesOut, {NoiseSource}, Others, Within, spoilsLine},
        {{LostTogether}, RulesOut, {LostTogether}, Same, Covered, isPartOfSeries},
        {{Compete, Locked, LengthMismatch, RefusedStart}, RulesOut, {Restarted}, Same, Overlapping},
        {{RefusedStart, LengthMismatch}, RulesOut, {ThrownOut}, Same, Overlapping},
        {{ServiceMissing}, RulesOut, {Missing}, Same, Overlapping, isOver},
        {{Lost, Missing, MasterAway}, RulesOut, {PlanMissing}, Same, Overlapping},
        {{WatchdogRanOut}, RulesOut, {WatchdogNear}, Same, Covered},
        {{ModulesDiffer}, RulesOut, {ForeignIdentifiers}, Same, Overlapping},
        {{RefusedStart}, RulesOut, {ModulesDiffer}, Same, Overlapping},
        {{ModulesDiffer, WrongIdent, LengthMismatch, Doubled, Swapped}, RulesOut, {LengthsDiffer}, Same, Outlasting},
        {{RefusedStart}, RulesOut, {WrongIdent}, Same, Overlapping, [](const Suspicion& it) { return !holdsToPlan(it.scope); }},

        // The whole bus
        {deadLine, Explains, noise + absence + watchdog + leaving + ring + Kinds{LostTogether, MissingTogether, GivenUp, NotPolled, Pause}, Anyone, Within},
        {deadLine, Explains, {Damage}, Anyone, Covered},
        {silence, Explains, watchdog + leaving + Kinds{NotPolled}, Anyone, Within},
        {{Stall}, Explains, {Pause, BusSilent}, Anyone, Within, isOver},
        {silence, Explains, {Clear, MasterAway}, Anyone, Within, isOver},

        // Masters and the token
        {{LockedOut}, Explains, {MasterAway, TokenDropped}, Same, Overlapping},
        {{MasterAway}, Explains, {TokenDropped}, Same, Overlapping},
        {{TokenDamaged}, Explains, {MasterAway}, Anyone, Overlapping, isOver},
        {{MasterAway, LockedOut}, Explains, watchdog + leaving + Kinds{NotPolled}, ItsSlaves, Within},
        {{MasterAway}, Explains, {Clear}, Same, Within, isOver},
        {{TokenDropped, TokenDamaged}, Explains, {Pause, BusSilent}, Anyone, Overlapping, isOver},
        {{TokenDropped, TokenDamaged}, Explains, watchdog + Kinds{NotPolled}, Anyone, Within},
        {{TokenKept}, Explains, watchdog + Kinds{NotPolled}, Others, Within},
        {{TokenKept}, Explains, {TokenHeld}, Same, Covered},
        {{TokenHeld}, Explains, watchdog + Kinds{NotPolled}, Others, Outlasting, holdFillsGap},
        {{LockedOut}, Explains, {TokenHeld, TokenKept}, Others, Overlapping},
        {{NotPolled}, Explains, watchdog + leaving, Same, Within},

        // Addresses and late answers. Noise that comes and goes with another station is not theirs.
        {{NoiseSource}, Explains, {RepeatsSpread, Damage}, Anyone, Covered},
        {{NoiseSource}, Explains, {RepeatsAtStation}, Anyone, Covered, beginsDuring},
        {{Doubled}, Explains, absence + leaving + watchdog + Kinds{GivenUp, RefusedStart, Reported, WrongIdent, AnswersGarbled}, Same, Overlapping},
        {{Doubled, AnswersGarbled, LateAnswers}, Explains, {Damage, RepeatsSpread}, Anyone, Covered},
        {{AnswersGarbled}, Explains, absence, Same, Overlapping},
        {{AddressWrong}, Explains, absence + Kinds{Unexpected}, Same, Overlapping},
        {{Swapped}, Explains, {RefusedStart, WrongIdent, NeverStarted, Reported}, Same, Overlapping},
        {{LateAnswers}, Explains, absence + Kinds{GivenUp, NeverStarted, LapsedStart, ResponseSlow, RepeatsAtStation}, Same, Overlapping},
        {{LateAnswers}, Explains, {LateAnswers}, Anyone, Covered},
        {{LateAnswers}, Explains, {MasterAway}, Others, Within, keepsComing},
        {{LateAnswers}, Explains, {RepeatsAtStation, GivenUp}, Anyone, Covered, hasSameStation},
        {{LateAnswers}, Explains, watchdog + leaving + Kinds{NotPolled, RepeatsAtStation, TokenDamaged}, Anyone, Within, wasHeldUp},
        {{LateAnswers}, Explains, {GivenUp}, Anyone, Within, [](const Suspicion& it) { return !hasMostDropOuts(it); }},

        // Stations that are gone
        {{LostTogether}, Explains, {Lost}, Same, Following, endsTogether},
        {{MissingTogether}, Explains, {Missing, PlanMissing}, Same, Overlapping, liesBeyondBreak},
        {{MissingTogether}, Explains, {MissingTogether}, Same, Overlapping, [](const Suspicion& it) { return it.cause.stations.size() >= it.effect.stations.size(); }},
        {{LostTogether, Lost}, Explains, {RepeatsSpread, RepeatsAtStation, Damage}, Others, Outlasting, noiseFollowsOutage},
        {{LostTogether, Lost}, Explains, {RepeatsSpread, RepeatsAtStation}, Others, Within, spoilsLine},
        {{Missing}, Explains, {RepeatsSpread, Damage}, Others, Outlasting, noiseFollowsMissingEnd},
        {{LostTogether}, Explains, {Lost, GivenUp}, Same, Covered, isPartOfSeries},
        {{LostTogether}, Explains, noise, Anyone, Covered, [](const Suspicion& it) { return it.cause.spans.size() > 1 && comesFromEdgesOf(it.cause, it.effect); }},
        {{Lost, GivenUp}, Explains, leaving + comingBack + Kinds{WatchdogRanOut}, Same, Within},
        {{Lost}, Explains, watchdog, Others, Within, wasHeldUp},

        // Noise
        {{RepeatsAtStation}, Explains, {RepeatsAtStation}, Same, Covered, isSubset},
        {{RepeatsAtStation}, Explains, {RepeatsSpread}, Anyone, Covered},
        {{RepeatsAtStation}, Explains, {GivenUp}, Same, Covered},
        {{RepeatsSpread}, Explains, {GivenUp}, Anyone, Covered, dropsAnyone},
        {{RepeatsSpread}, Explains, {GivenUp}, Anyone, Overlapping, [](const Suspicion& it) { return isHeavy(it) && it.cause.details.count > 1; }},
        {{RepeatsAtStation}, Explains, {Lost}, Same, Overlapping, isBrief},
        {{RepeatsSpread}, Explains, {Lost, LostTogether}, Anyone, Overlapping, [](const Suspicion& it) { return isHeavy(it) && isBrief(it); }},
        {{RepeatsAtStation, RepeatsSpread}, Explains, {Damage}, Anyone, Covered},
        {{RepeatsSpread}, Explains, watchdog, Anyone, Overlapping, [](const Suspicion& it) { return isHeavy(it) && wasHeldUp(it); }},
        {{RepeatsAtStation}, Explains, watchdog, Same, Overlapping, wasHeldUp},
        {{RepeatsSpread}, Explains, {MasterAway}, Anyone, Within, [](const Suspicion& it) { return isHeavy(it) && isOver(it); }},
        {{GivenUp, Doubled}, Explains, {StartedOver, LapsedStart, GivenUp}, Same, Covered},
        {{GivenUp}, Explains, {Lost}, Same, Covered, isBrief},
        {{GivenUp}, Explains, {Damage, RepeatsSpread}, Anyone, Covered, hitsOneStation},
        {{RepeatsSpread, RepeatsAtStation, Damage}, Explains, {TokenDamaged}, Anyone, Overlapping},

        // Slaves
        {{Reported}, Explains, {RefusedStart, ThrownOut}, Same, Overlapping, tellsOfBrokenBackplane},
        {{WrongIdent}, Explains, {RefusedStart, NeverStarted}, Same, Overlapping},
        {{Compete, Locked, LengthMismatch}, Explains, leaving + Kinds{NeverStarted, RefusedStart}, Same, Overlapping},
        {{Compete}, Explains, watchdog + Kinds{NotPolled}, Same, Overlapping},
        {{RefusedStart}, Explains, leaving + Kinds{Reported, NotReady, NeverStarted, WatchdogRanOut}, Same, Overlapping, endsTogether},
        {{WatchdogRanOut}, Explains, {LapsedStart}, Same, Covered},
        {{Restarted}, Explains, watchdog, Same, Within, wasHeldUp},
        {{WatchdogRanOut, Restarted, ThrownOut}, Explains, leaving, Same, Overlapping},
        {{Lost, Restarted}, Explains, {AfterSwitching}, Same, Overlapping},
        {{Reported}, Explains, {NotReady}, Same, Within},
        {{Lost, GivenUp, Restarted, WatchdogRanOut, Reported}, Explains, {Clear}, Anyone, Outlasting, stopsItsMaster},
    };
    // clang-format on
}

} // namespace

bool comesFromEdgesOf(const Fault& outages, const Fault& noise) {
    const std::int64_t events =
        std::accumulate(noise.spans.begin(), noise.spans.end(), noise.earlierEvents,
                        [](std::int64_t sum, const Fault::Span& span) { return sum + span.events; });
    return outages.stations.size() > 1 && events <= std::ssize(outages.spans) * std::ssize(outages.stations) &&
           (noise.kind != FaultKind::RepeatsSpread || noise.details.count <= std::ssize(outages.stations));
}

Time Suspicion::margin() const {

    return std::max(cause.cycle, effect.cycle) * 2 + capture::kLongestBatch;
}

const std::vector<CauseRule>& causeTable() {
    static const std::vector<CauseRule> table = makeTable();
    return table;
}

} // namespace bw::core
