#include "core/session/waiters.h"

#include <algorithm>

namespace bw::core {

Pending<bool> Waiters::until(std::function<bool()> condition, BitTime limit) {
    Pending<bool> pending;
    waiters_.push_back({std::move(condition), limit, pending.resolver()});
    due_ = 0_bits;
    return pending;
}

void Waiters::receive(ByteView bytes, BitTime now) {
    station_.receive(bytes, now);
    resumeReady(now);
}

Bytes Waiters::poll(BitTime now) {
    Bytes telegram = station_.poll(now);
    resumeReady(now);
    return telegram;
}

BitTime Waiters::deadline() const {
    return std::min(station_.deadline(), due_);
}

void Waiters::resumeReady(BitTime now) {
    BitTime due = kNever;
    for (auto waiter = waiters_.begin(); waiter != waiters_.end();) {
        // The condition of an abandoned procedure refers to variables that are gone.
        const bool isOrphaned = waiter->resume.isOrphaned();
        const bool holds = !isOrphaned && waiter->condition();
        if (!isOrphaned && !holds && now < waiter->limit) {
            due = std::min(due, waiter->limit);
            ++waiter;
            continue;
        }
        const auto resume = waiter->resume;
        waiters_.erase(waiter);
        resume(holds);
        // What that procedure did may be what an earlier one waits for.
        waiter = waiters_.begin();
        due = kNever;
    }
    due_ = due;
}

} // namespace bw::core
