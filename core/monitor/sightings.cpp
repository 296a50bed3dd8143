#include "core/monitor/sightings.h"

#include <algorithm>
#include <map>

namespace bw::core {
namespace {

using Sightings = std::vector<const Sighting*>;

Instant endOf(const Sighting& sighting) {
    return sighting.incident.history().went().value_or(sighting.heardUntil);
}

/// Who comes while a station is out does not know that it has ever run.
auto subjectOf(const Finding& finding) {
    const AnyRule rule = finding.rule == Rule::StationMissing ? Rule::StationLost : finding.rule;
    return std::tuple(rule.name(), finding.station, finding.stations, finding.slot);
}

bool mayJoin(const Sightings& group, const Sighting& next) {
    const auto isOfItsRun = [&](const Sighting* it) { return it->run == next.run; };
    const auto sharesItsTime = [&](const Sighting* it) {
        const bool areBothLive = it->source == Sighting::Source::Live && next.source == Sighting::Source::Live;
        return !areBothLive && endOf(*it) >= next.incident.history().came();
    };
    return std::ranges::none_of(group, isOfItsRun) && std::ranges::any_of(group, sharesItsTime);
}

/// What lasts in a run is known only up to the end of that run.
History historyUntilEnd(const Sighting& sighting) {
    History history = sighting.incident.history();
    history.occurrences.back().went = std::max(endOf(sighting), history.occurrences.back().came);
    return history;
}

Incident joinedIncident(const Sightings& group) {
    const auto insight = [](const Sighting* it) {
        return std::tuple(it->incident.finding.rule != Rule::StationMissing, it->incident.history().occurrences.size(),
                          endOf(*it));
    };
    const Sighting& best = *std::ranges::max(group, {}, insight);
    Incident joined = best.incident;
    History history = historyUntilEnd(best);
    for (const Sighting* other : group) {
        joined.id = std::min(joined.id, other->incident.id);
        history.join(historyUntilEnd(*other));
        for (const Finding& effect : other->incident.finding.effects) {
            const auto isAlike = [&](const Finding& known) {
                return known.rule == effect.rule && known.station == effect.station;
            };
            if (std::ranges::none_of(joined.finding.effects, isAlike)) {
                joined.finding.effects.push_back(effect);
            }
        }
    }
    const auto lastsToTheEnd = [&](const Sighting* it) {
        return !it->incident.history().went() && endOf(*it) >= history.went();
    };
    if (std::ranges::any_of(group, lastsToTheEnd)) {
        history.occurrences.back().went.reset();
    }
    history.count = std::max(best.incident.history().count, std::ssize(history.occurrences));
    history.id = joined.id;
    joined.finding.history = history;
    return joined;
}

} // namespace

std::vector<Incident> incidentsOf(const std::vector<Sighting>& sightings) {
    Sightings byTime;
    byTime.reserve(sightings.size());
    for (const Sighting& sighting : sightings) {
        byTime.push_back(&sighting);
    }
    std::ranges::sort(byTime, {}, [](const Sighting* it) { return it->incident.history().came(); });

    std::vector<Incident> incidents;
    const auto finish = [&](const Sightings& group) {
        incidents.push_back(group.size() == 1 ? group.front()->incident : joinedIncident(group));
    };

    std::map<decltype(subjectOf({})), std::vector<Sightings>> open;
    for (const Sighting* sighting : byTime) {
        const Sighting& next = *sighting;
        if (next.source == Sighting::Source::UndatedCapture) { // Its times are only a guess.
            incidents.push_back(next.incident);
            continue;
        }
        std::vector<Sightings>& groups = open[subjectOf(next.incident.finding)];
        const auto over = std::ranges::stable_partition(groups, [&](const Sightings& group) {
            return std::ranges::any_of(
                group, [&](const Sighting* it) { return endOf(*it) >= next.incident.history().came(); });
        });
        std::ranges::for_each(over, finish);
        groups.erase(over.begin(), over.end());

        // One station may tell of several faults at once, which differ only in their words.
        auto group = std::ranges::find_if(groups, [&](const Sightings& it) {
            return mayJoin(it, next) && it.front()->incident.finding.key == next.incident.finding.key;
        });
        if (group == groups.end()) {
            group = std::ranges::find_if(groups, [&](const Sightings& it) { return mayJoin(it, next); });
        }
        (group == groups.end() ? groups.emplace_back() : *group).push_back(&next);
    }
    for (const auto& entry : open) {
        std::ranges::for_each(entry.second, finish);
    }
    return incidents;
}

} // namespace bw::core
