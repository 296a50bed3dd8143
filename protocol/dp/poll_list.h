#pragma once

#include "protocol/base/units.h"

#include <deque>
#include <map>
#include <optional>
#include <vector>

namespace bw::dp {

/// Chooses the slave that a class-1 master serves next.
///
/// By DIN 19245-3, a cycle serves every slave once, by address. On a serial adapter, one silent slave takes as long as
/// dozens that answer, so a cut cable would let the watchdogs of the others run out. A list that spares running slaves
/// therefore serves them first, comes back to them during a long cycle, and tries the missing ones in turn.
class PollList {
public:
    struct Turn {
        Address slave;
        bool isHasty = false; ///< many are silent, so its request is not to be repeated
    };

    explicit PollList(bool sparesRunningSlaves) : spares_(sparesRunningSlaves) {}

    /// Adds a slave, or changes its watchdog. Zero means that it has none.
    void add(Address slave, BitTime watchdog) { slaves_[slave].watchdog = watchdog; }
    void remove(Address slave) { slaves_.erase(slave); }

    void beginCycle();
    /// Returns nothing at the end of the cycle.
    std::optional<Turn> next(BitTime now);
    /// `sent` is when the request of that turn went out.
    void noteAnswer(Address slave, BitTime sent);
    void noteSilence(Address slave);

    /// Returns how long ago the slave last answered, if its watchdog may have run out since. Otherwise zero.
    BitTime neglectOf(Address slave, BitTime now) const;
    /// Whether a pause of this length is too long for the watchdog of any slave.
    bool outlastsAWatchdog(BitTime pause) const;

private:
    struct Slave {
        BitTime watchdog{};
        BitTime lastAnswered{};
        int silences = 0; ///< in a row

        bool isMissing() const { return silences > 1; }
    };

    bool isDueAgain(const std::deque<Address>& answered, BitTime now) const;

    bool spares_;
    std::map<Address, Slave> slaves_;
    Address lastMissing_; ///< the missing slave that was tried last

    std::deque<Address> waiting_;
    /// The slaves that have answered in this cycle, the earliest first: before its first silence, and since.
    std::deque<Address> answeredBefore_;
    std::deque<Address> answeredSince_;
    bool hasMetSilence_ = false;
    int silencesInARow_ = 0;
    int returnsAllowed_ = 0;
    bool isReturning_ = false; ///< this turn is a slave's second in the cycle
};

} // namespace bw::dp
