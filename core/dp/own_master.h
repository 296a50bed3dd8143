#pragma once

#include "core/dp/plant_view.h"
#include "core/project/master_sets.h"
#include "protocol/dp/master_responder.h"
#include "protocol/dpv1/channel.h"

#include <deque>

namespace bw::core {

/// Buswright as a class-1 master, and what its slaves' states mean. It lives on the session's thread.
class OwnMaster {
public:
    OwnMaster(Link& link, const MasterSets& sets, bool takeOver);
    OwnMaster(const OwnMaster&) = delete;
    OwnMaster& operator=(const OwnMaster&) = delete;
    ~OwnMaster();

    dp::Class1Master& dp() { return dp_; }
    dpv1::Class1Services& dpv1() { return dpv1_; }

    /// Puts the changes since the last call into words, and shows `listener` each one that changes the findings.
    Task<> catchUp(const PlantListener& listener, std::stop_token stop);
    PlantView view() const;
    /// Whether every active slave exchanges data.
    bool isWhole() const;
    const CycleTimes& cycles() const { return cycles_; }
    /// When the last cycle that counted began, or else the master itself.
    BitTime lastProgress() const { return lastProgress_; }
    /// A slave that was deactivated while running stays so, unless the project has changed its mind.
    bool load(const MasterSets& sets);
    /// The slaves that did not confirm the stop.
    const Findings& unreleased() const { return unreleased_; }

    /// After this many cycles it keeps the view, and stops.
    void stopAfter(std::int64_t cycles) { lastCycle_ = cycles; }
    const std::optional<PlantView>& finalView() const { return finalView_; }

private:
    struct Change {
        Address slave;
        SlaveState state;
        dp::Diagnosis diagnosis;
        std::optional<dp::Failure> failure;
        BitTime time;
    };

    void noteCycle(BitTime start);
    void noteChange(const dp::SlaveHandler& slave);
    Task<Findings> explain(Change change);

    Link& link_;
    dp::Class1Master dp_;
    dp::MasterResponder responder_;
    dpv1::Class1Services dpv1_;
    BitTime start_;
    BitTime lastProgress_;
    std::optional<BitTime> lastWholeCycle_;
    CycleTimes cycles_;
    std::optional<std::int64_t> lastCycle_;
    std::optional<PlantView> finalView_;
    std::deque<Change> changes_;
    std::map<Address, Findings> findings_;
    Findings unreleased_;
    std::map<Address, bool> plannedActive_;
};

/// A PC keeps no PLC's pace. The watchdog that a slave needs behind this line; zero on a simulated one.
std::chrono::milliseconds leastWatchdog(Link& link, std::size_t slaves);
/// Lengthens it, and switches it on.
void raiseWatchdog(dp::SetPrm& prm, const Station* planned, std::chrono::milliseconds least);

} // namespace bw::core
