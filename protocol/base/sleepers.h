#pragma once

#include "protocol/base/task.h"
#include "protocol/base/units.h"

#include <map>

namespace bw {

/// The procedures that wait for a station's time to pass.
class Sleepers {
public:
    Pending<> until(BitTime time) {
        Pending<> alarm;
        sleepers_.emplace(time, alarm.resolver());
        return alarm;
    }

    BitTime deadline() const { return sleepers_.empty() ? kNever : sleepers_.begin()->first; }

    void wake(BitTime now) {
        while (deadline() <= now) {
            sleepers_.extract(sleepers_.begin()).mapped()();
        }
    }

private:
    std::multimap<BitTime, Pending<>::Resolver> sleepers_;
};

} // namespace bw
