#pragma once

#include "core/dp/master_run.h"
#include "tests/support/online_rig.h"

namespace bw::test {

/// A master at 1, and slaves without GSD files: "8:21 9:93,10" has one at 8 and one at 9 with these identifiers.
core::Project rawProject(const QString& slaves);

/// We stand in for the master at 1 of `plan`, on a bus that has the slaves of `plant`.
class PlantRig : public OnlineRig {
public:
    explicit PlantRig(const core::Project& plant, const std::optional<core::Project>& plan = {},
                      const Adapter& adapter = Adapter());

    /// A whole run.
    core::PlantView runCycles(int cycles, core::RunOptions options = {});

    /// A run that goes on until `end`.
    void start(core::RunOptions options = {});
    const core::MasterRun& run() const { return *masterRun_; }
    core::Result<core::PlantView> end();
    /// Its latest view.
    const core::PlantView& view() const { return view_; }
    bool reaches(int slave, core::SlaveState state);

    /// The telegrams so far that start with these bytes; ".." is any byte.
    QStringList sent(const QString& start) const;

    QStringList log;
    QStringList history;  ///< "+rule" and "-rule"
    QStringList messages; ///< of the same

private:
    std::optional<core::MasterRun> masterRun_;
    std::stop_source stop_;
    std::optional<Task<core::Result<core::PlantView>>> run_;
    core::PlantView view_;
};

} // namespace bw::test
