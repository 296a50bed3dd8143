#pragma once

#include "core/model/project.h"

#include <QStringList>

namespace bw::core {

/// The commands of a script that follow this line are given once the masters run their slaves.
inline constexpr QLatin1StringView kOnceRunning("# Once it runs");

/// What to simulate.
struct Scenario {
    Project project;
    QStringList script{}; ///< simulator commands to start with
    bool slavesOnly = false;
    bool realHabits = false;      ///< see sim::DpMaster::takeRealHabits
    std::optional<int> leftOut{}; ///< the address of a station that is not simulated, as another program plays it
};

} // namespace bw::core
