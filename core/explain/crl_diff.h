#pragma once

#include "protocol/lli/crl.h"

#include <QString>

#include <vector>

namespace bw::core {

struct CrlDifference {
    int cref = 0;    ///< 0 for the header
    QString key{};   ///< empty if one side lacks the whole entry
    QString title{}; ///< of the attribute
    QString stored{};
    QString wanted{};

    /// "CREF 3: SCC changes from 1 to 2."
    QString asChange() const;
    /// "CREF 3: SCC is 1 in the station, and 2 in the project."
    QString asComparison() const;
};

/// Both lists must be "as read": see core/compile/crl_as_read.h.
std::vector<CrlDifference> differences(const lli::Crl& stored, const lli::Crl& wanted);

} // namespace bw::core
