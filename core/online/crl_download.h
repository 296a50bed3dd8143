#pragma once

#include "core/fma7/crl_transfer.h"
#include "core/online/changes.h"

/// Loading a CRL so that the station cannot be stranded. Check it with `checkDownload`, plan, keep a copy of the old
/// list, show the changes, and only then load.
namespace bw::core {

struct CrlPlan {
    Address station;
    QString label; ///< the station's, to start a sentence with
    BaudRate rate{};
    bool isMaster = false;
    bool isLocal = false;
    lli::Crl wanted{};
    /// Empty if an earlier load has left the station without a whole list.
    std::optional<lli::Crl> old{};
    std::vector<CrlDifference> changes{};
    Findings notes{};

    /// Names the station, and what the load does to it.
    QString effect() const;
    /// The plan that puts the old list back, whatever has become of this one. It must have an `old`.
    CrlPlan reversed() const;
    /// Writes `old` as project text with one station, which a download takes. Without a `path` it gets a new name in
    /// the user's data folder. Returns the path.
    Result<QString> keepOld(QString path = {}) const;
};

/// Reads the station's list, and changes nothing. `wanted` is as `asRead` gives it.
Task<Result<CrlPlan>> planDownload(Online online, Address station, lli::Crl wanted);

/// Loads, reads back and compares. It refuses if the station's list is no longer the plan's `old`. Once it has begun
/// it heeds no stop, and its error then has the detail "started", with the "cref" at which it failed.
Task<Result<Done>> download(Online online, CrlPlan plan);

/// Whether a download that failed with this error may have changed the station. That includes a line that has gone.
bool mayHaveChanged(const Error& error);

} // namespace bw::core
