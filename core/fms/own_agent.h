#pragma once

#include "core/session/link.h"
#include "protocol/fma7/agent.h"

namespace bw::core {

/// Our own station above layer 2: LLI, FMS and FMA7. Until it is given a CRL, it has no SAP and nobody can manage it.
class OwnAgent final : public Link::Attachment {
public:
    explicit OwnAgent(Link& link);
    /// Unless we stand in for a station, it follows the link's wire values.
    static OwnAgent& of(Link& link);

    fma7::Agent agent;
    /// Used while we stand in for one of the project's stations.
    UseCount standIns;
    /// Used by each job on one of its CREFs. The station is not taken down under them.
    UseCount jobs;

private:
    void tell(const lli::Fault& fault);

    Link& link_;
    std::map<int, BitTime> lastFaults_; ///< by CREF
};

} // namespace bw::core
