#pragma once

#include "core/diagnosis/fault.h"
#include "database/sqlite.h"

#include <map>

namespace bw::database {

/// The occurrences that a logbook has from a live bus. A capture that was recorded meanwhile shows them again.
class HeardLive {
public:
    explicit HeardLive(Sqlite& db);

    /// Whether the logbook has this fault at this time of day.
    bool has(const core::FaultSubject& subject, core::Time time) const;

private:
    /// From when each came to when it went, by the time of day.
    std::map<core::FaultSubject, std::map<core::Time, core::Time>> occurrences_;
};

} // namespace bw::database
