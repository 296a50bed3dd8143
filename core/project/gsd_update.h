#pragma once

#include "core/project/project.h"

namespace bw::core {

struct GsdUpdate {
    Station station;
    /// A warning for each thing that did not fit and is gone, and a note for each that has changed its form.
    Findings findings{};
};

/// The station on another revision or language of its GSD file, with its modules and what its parameters mean.
/// Fails for a station without a GSD file, and between a master's file and a slave's.
Result<GsdUpdate> updateGsd(const Station& station, const GsdHandle& newer);

} // namespace bw::core
