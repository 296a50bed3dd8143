#pragma once

#include "protocol/dp/poll_list.h"
#include "protocol/dp/slave_handler.h"

#include <set>

namespace bw::dp {

/// The scheduler and the service handler of a class-1 master (DIN 19245-3, 13.3.2 and 13.3.3). It starts offline.
class Class1Master {
public:
    struct Options {
        bool takeOver = false;
        /// How long a master that is alone in the ring runs cycles back to back before it passes the token and polls
        /// the GAP. On a serial adapter, those two steps take longer than many cycles.
        BitTime keepToken{};
        /// A bus parameter set with a shorter slot time is refused.
        BitTime leastSlotTime{};
        /// Given for a master on a PC, and returns a slave's watchdog time. The master then spares running slaves (see
        /// PollList), and goes to Clear after it has been away for longer than a watchdog.
        std::function<std::chrono::milliseconds(const SlaveSet&)> watchdogOf{};
    };

    struct Listener {
        /// Called after each round of the slaves, with the time at which the round began.
        std::function<void(BitTime start)> cycle = [](BitTime) {};
        /// Called when anything about a slave has changed, other than its input and output data.
        std::function<void(const SlaveHandler&)> slave = [](const SlaveHandler&) {};
        std::function<void(bool byAutoClear)> mode = [](bool) {};
        /// Called when the master has been away for that long, and is now in Clear.
        std::function<void(BitTime)> away = [](BitTime) {};
        /// Called when the master is about to join the ring with a new address or rate.
        std::function<void()> moved{};
        /// Called when a slave that may hold our outputs has not confirmed that it is unlocked.
        std::function<void(const Failure&)> unreleased = [](const Failure&) {};
    };

    Class1Master(fdl::Master& station, BusSet bus, const std::vector<SlaveSet>& slaves, const Options& options);
    Class1Master(const Class1Master&) = delete;
    Class1Master& operator=(const Class1Master&) = delete;

    /// Set_Mode. Returns false if the change would skip a mode, or if auto clear prevents Operate.
    bool setMode(Mode mode);
    /// Steps through the modes up to `mode`. If auto clear prevents Operate, it keeps trying for two data control times
    /// and then gives up, so that a machine never starts unexpectedly late.
    void requestMode(Mode mode);
    Mode mode() const { return mode_; }
    /// Whether the slaves have been told of the current mode. For Stop, this means that they have been unlocked.
    bool isSettled() const { return announced_ == mode_; }
    /// Whether auto clear prevents Operate because an active slave has not exchanged data.
    bool isHeldInClear() const { return heldInClear_; }

    /// Mark. It resolves once every active slave has had its next turn, with whether any has a diagnosis. Empty outside
    /// Clear and Operate.
    Pending<std::optional<bool>> mark();

    /// Load_Bus_Par. Returns false for invalid parameters. Another address or rate is taken only in Stop and Offline,
    /// and only if there is a `listener.moved`: the master then leaves the ring and joins it anew.
    bool loadBus(const BusSet& bus);
    void loadSlave(const SlaveSet& set);
    /// Unlocks the slave and then removes it.
    void removeSlave(Address address);

    /// Sends Global_Control for sync and freeze. Only the scheduler decides about the Clear bit.
    Task<Outcome<>> control(Address slave, Command command, std::uint8_t groups);

    SlaveHandler* slave(Address address);
    const std::map<Address, SlaveHandler>& slaves() const { return slaves_; }
    const BusSet& bus() const { return bus_; }
    fdl::Master& station() const { return station_; }
    /// The slaves that exchanged data within the last half of the data control time.
    const SlaveList& dataTransferList() const { return transferred_; }
    SlaveList systemDiagnostic() const;

    Listener listener;

private:
    Task<> run();
    Task<> move();
    Task<> awaitTurn();
    /// Returns whether it has reached every slave.
    Task<bool> runCycle();
    Task<Outcome<>> serve(SlaveHandler& handler, bool isHasty);
    void noteAbsence(BitTime duration);
    Task<> announceMode();
    Task<> releaseSlaves();
    void superviseTransfer();
    void enter(Mode mode, bool byAutoClear = false);
    void tellIfChanged(const SlaveHandler& slave, int revision) const;
    BitTime bitsOf(std::chrono::microseconds time) const { return toBitTime(time, station_.parameters().rate); }

    fdl::Master& station_;
    BusSet bus_;
    Options options_;
    std::map<Address, SlaveHandler> slaves_;
    std::set<Address> removed_;
    PollList pollList_;
    Mode mode_ = Mode::Offline;
    Mode announced_ = Mode::Offline;
    std::optional<Mode> goal_;
    int patienceForGoal_ = 0;
    bool heldInClear_ = false;
    bool mustRelease_ = false;
    SlaveList transferring_;
    SlaveList transferred_;
    BitTime nextCycle_;
    BitTime nextControl_;
    std::optional<BitTime> keepTokenUntil_;
    std::vector<Pending<std::optional<bool>>::Resolver> marks_;
    std::optional<Task<>> moving_;
    Task<> task_;
};

} // namespace bw::dp
