#pragma once

#include "core/monitor/live_list.h"
#include "core/monitor/plant_view.h"

/// The one picture of a live plant, of which live list, diagram, Problems and acceptance report are views.
namespace bw::core {

/// `project`, which may be null, with the GSD texts that the list has found for its other stations.
Project namesFor(const LiveList& list, const Project* project);

/// What the traffic behind a list shows to be wrong, apart from our own station.
Findings trafficFindingsOf(const LiveList& list, const Project* project);

/// Adds the findings of `more` whose fault `told` does not name yet.
void addUntold(Findings& told, const Findings& more);

enum class Plan : std::uint8_t { OnlyNames, HeldTo };

/// All that is wrong with a plant: what the traffic shows, what its stations have answered, how it differs from a
/// project that it is held to, and what we see of the slaves that we run or watch. Each fault is told once. One that is
/// over has become a note. Any of the pointers may be null.
Findings findingsOf(const LiveList* list, const PlantView* plant, const Project* project, Plan plan);

struct LiveState {
    QString text{}; ///< "data exchange"; empty if it is unknown
    bool isFault = false;
};

/// The state of a station that is in the list.
LiveState stateOf(const LiveStation& station, const LiveList& list);

} // namespace bw::core
