#pragma once

#include "protocol/adapter/bit_clock.h"
#include "protocol/adapter/echo_filter.h"
#include "protocol/adapter/native.h"
#include "protocol/adapter/port.h"
#include "protocol/base/station.h"

namespace bw::adapter {

/// Runs a station on a port, in real time.
class PortDriver {
public:
    /// Pass `slotTime` for a port with unusually high latency. It lengthens the wait for echoes.
    PortDriver(std::unique_ptr<Port> port, BaudRate rate, BitTime slotTime = {});

    /// Waits until something is received or due, but for `limit` at the most, and lets the station act on it.
    PortResult<void> turn(Station& station, std::chrono::microseconds limit);

    Port& port() { return *port_; }
    std::unique_ptr<Port> takePort() && { return std::move(port_); }
    /// See EchoFilter::takeDelay.
    std::optional<BitTime> takeEchoDelay() { return echo_.takeDelay(); }

private:
    PortResult<void> send(Station& station, BitTime now);

    std::unique_ptr<Port> port_;
    BitClock clock_;
    EchoFilter echo_;
    std::shared_ptr<void> fineTimers_ = native::askForFineTimers();
};

} // namespace bw::adapter
