#pragma once

#include "protocol/dp/slave_handler.h"

#include <set>

namespace bw::dp {

/// The scheduler and the service handler of a class-1 master (13.3.2, 13.3.3). It starts offline.
class Class1Master {
public:
    struct Options {
        bool takeOver = false;
        /// Alone in the ring, it runs cycle after cycle for this long before it lets the token and a GAP poll go by.
        /// Behind an adapter those two take longer than many cycles.
        BitTime keepToken{};
        /// A bus parameter set with a shorter slot time is refused.
        BitTime leastSlotTime{};
    };

    struct Listener {
        /// After each round of the slaves, with the time at which it began.
        std::function<void(BitTime start)> cycle = [](BitTime) {};
        /// Anything but its data has changed.
        std::function<void(const SlaveHandler&)> slave = [](const SlaveHandler&) {};
        std::function<void(bool byAutoClear)> mode = [](bool) {};
        /// It has not confirmed that it is unlocked.
        std::function<void(const Failure&)> unreleased = [](const Failure&) {};
    };

    Class1Master(fdl::Master& station, BusSet bus, const std::vector<SlaveSet>& slaves, const Options& options);
    Class1Master(const Class1Master&) = delete;
    Class1Master& operator=(const Class1Master&) = delete;

    /// Set_Mode. It refuses to skip a mode, and refuses Operate while auto clear holds.
    bool setMode(Mode mode);
    /// Goes through the modes between, and gives auto clear two data control times to let go. It never starts a
    /// machine later than that.
    void headFor(Mode mode);
    Mode mode() const { return mode_; }
    /// Whether the slaves have been told of the mode: in Stop, they are unlocked.
    bool isSettled() const { return announced_ == mode_; }
    /// Whether auto clear keeps it from Operate: an active slave has not exchanged data.
    bool isHeldInClear() const { return heldInClear_; }

    /// Load_Bus_Par. Address and rate are those of the line, and cannot be changed.
    bool loadBus(const BusSet& bus);
    void loadSlave(const SlaveSet& set);
    /// The slave is unlocked first.
    void removeSlave(Address address);

    /// Sync and freeze. The scheduler alone decides about Clear.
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
    Task<> awaitTurn();
    Task<> runCycle();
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
    Task<> task_;
};

} // namespace bw::dp
