#pragma once

#include "core/model/project.h"

namespace bw::core {

/// What to simulate.
struct Scenario {
    Project project;
    QStringList script{}; ///< simulator commands to start with
    bool slavesOnly = false;
    std::optional<int> leftOut{}; ///< the address of the station that somebody else stands in for
};

} // namespace bw::core
