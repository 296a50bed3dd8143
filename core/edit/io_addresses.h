#pragma once

#include "core/compile/address_table.h"

#include <functional>

namespace bw::core {

struct KeptAddress {
    IoRange range; ///< where it is, and was
    int wouldBe = 0;

    /// "station 4, slot 2 from I 8 to I 10"
    QString text() const;
};

/// Makes a change, and keeps every automatic address that the change would move, by turning it into a typed one.
/// Returns those.
std::vector<KeptAddress> changeKeepingAddresses(Project& project, const std::function<void(Project&)>& change);
/// A sentence that lists the first few.
QString keptText(const std::vector<KeptAddress>& kept);
/// Makes them automatic again, so that they move.
void releaseAddresses(Project& project, const std::vector<KeptAddress>& kept);

/// Turns all automatic addresses into typed ones. Returns how many those were.
int fixAddresses(Project& project);

/// The user's signal at the place of this one, which is added first if it was only suggested.
Signal& ownSignal(Project& project, const IoRange& range, const Signal& signal);

} // namespace bw::core
