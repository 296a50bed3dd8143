#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/base/task.h"
#include "protocol/lli/crl.h"

#include <functional>

namespace bw::lli {

/// Calls `tick` every 10 ms of a master's or a slave's time, until the task is dropped.
template <class Link>
Task<> everyTick(Link& link, BaudRate rate, std::function<void()> tick) {
    // Counted from the last tick that was due, so that a late wake-up does not slow the timers down.
    const BitTime period = toBitTime(std::chrono::milliseconds(kTickMs), rate);
    for (BitTime due = link.now() + period;; due += period) {
        auto nap = link.sleep(due - link.now());
        co_await nap;
        tick();
    }
}

} // namespace bw::lli
