#pragma once

#include "protocol/base/station.h"
#include "protocol/base/task.h"

#include <functional>
#include <list>

namespace bw::core {

/// Stands between a station and its line, and resumes the procedures that wait for a condition. It looks at their
/// conditions whenever the station has heard something or has been polled, as nothing else changes its state.
class Waiters final : public bw::Station {
public:
    explicit Waiters(bw::Station& station) : station_(station) {}

    /// True once `condition` holds, or false at `limit`. The procedure is always resumed from here, and so never from
    /// within a callback of the protocol engine.
    Pending<bool> until(std::function<bool()> condition, BitTime limit);

    void receive(ByteView bytes, BitTime now) override;
    Bytes poll(BitTime now) override;
    BitTime deadline() const override;

private:
    struct Waiter {
        std::function<bool()> condition;
        BitTime limit;
        Pending<bool>::Resolver resume;
    };

    void resumeReady(BitTime now);

    bw::Station& station_;
    std::list<Waiter> waiters_;
    BitTime due_ = kNever; ///< the earliest limit, or at once if a condition has not been looked at yet
};

} // namespace bw::core
