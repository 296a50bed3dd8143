#pragma once

#include "core/base/finding.h"
#include "core/base/result.h"
#include "core/explain/crl_diff.h"
#include "protocol/base/baud_rate.h"
#include "protocol/base/task.h"

/// The FMA7 services that replace a CRL. Programs reach them through CrlDownload.
namespace bw::core {

class ManagementClient;

/// What a station's CRL is, and what it is to become. Both lists are "as read".
struct CrlPlan {
    Address station;
    QString label; ///< the station's, to start a sentence with
    BaudRate rate{};
    bool isMaster = false;
    bool isLocal = false;
    lli::Crl wanted{};
    std::optional<lli::Crl> old{};
    std::vector<CrlDifference> changes{};
    Findings notes{};

    /// The plan that puts the old list back, whatever has become of this one. It must have an `old`.
    CrlPlan reversed() const;
};

/// Reads the station's list, and changes nothing.
Task<Result<CrlPlan>> planCrlLoad(ManagementClient& client, Address station, lli::Crl wanted);
/// Loads, reads back and compares: see CrlDownload::load.
Task<Result<>> loadCrl(ManagementClient& client, const CrlPlan& plan);

} // namespace bw::core
