#pragma once

#include "core/session/procedure.h"

namespace bw::core {

struct StationIdentity {
    struct ActiveSap {
        std::optional<Sap> sap;
        fdl::LsapStatus status;
    };

    std::optional<fdl::Identity> identity; ///< few DP slaves offer either of the two
    std::vector<ActiveSap> saps;
};

/// Layer 2's Ident, and the LSAP status of every SAP.
Task<Result<StationIdentity>> readIdentity(Online online, Address station);

/// A line for each part of the identity, and one for the SAPs.
QStringList linesOf(const StationIdentity& station);

} // namespace bw::core
