#include "database/heard_live.h"

#include "database/logbook_tables.h"

namespace bw::database {

HeardLive::HeardLive(Sqlite& db) {
    QSqlQuery runs = db.run("SELECT id, until_ns, clock FROM run WHERE capture IS NULL");
    while (db.next(runs)) {
        const core::Faults run{.clockSteps = unpackClock(runs.value(2).toString()),
                               .now = core::Time(runs.value(1).toLongLong())};
        for (const core::Fault& fault : faultsOfRun(db, runs.value(0))) {
            auto& known = occurrences_[fault];
            for (const core::Fault::Span& span : fault.spans) {
                const core::Time came = run.timeOfDay(span.came);
                known.emplace(came, came + (std::min(span.went, run.now) - span.came));
            }
        }
    }
}

bool HeardLive::has(const core::FaultSubject& subject, core::Time time) const {
    // A recording may begin later than the logbook, and so see the same fault begin a few cycles earlier or later.
    constexpr std::chrono::milliseconds kMargin{200};

    const auto known = occurrences_.find(subject);
    if (known == occurrences_.end()) {
        return false;
    }
    const auto next = known->second.upper_bound(time + kMargin);
    return next != known->second.begin() && std::prev(next)->second + kMargin >= time;
}

} // namespace bw::database
