#pragma once

#include "core/base/result.h"
#include "core/session/connection.h"
#include "protocol/base/station.h"
#include "protocol/fdl/guest.h"
#include "protocol/fdl/parameters.h"

#include <stop_token>

namespace bw::core {

class Simulation;

/// The way to a bus, real or simulated, and the terms on which our master works there.
class Line {
public:
    Line() = default;
    Line(const Line&) = delete;
    Line& operator=(const Line&) = delete;
    virtual ~Line() = default;

    /// Lets `station`, which is the same every time, run for a few milliseconds at the most. With `hurry`, a
    /// simulated bus does not wait for real time.
    virtual Result<> turn(bw::Station& station, bool hurry) = 0;

    /// Null on a real bus.
    virtual Simulation* simulation() { return nullptr; }
    /// See adapter::EchoFilter::takeDelay.
    virtual std::optional<BitTime> takeEchoDelay() { return std::nullopt; }

    /// Sets the parameters and the guest's terms for an adapter that hands bytes over this late.
    void fitToAdapter(const Connection& connection, BaudRate rate, std::chrono::microseconds adapterLatency);

    fdl::Parameters parameters;
    fdl::Guest guest;                    ///< how carefully our master treats a ring that is not ours
    std::chrono::microseconds latency{}; ///< by which the adapter may hand bytes over late
    Findings findings;                   ///< about the line itself; the session takes them
    std::map<adapter::PortNotice::Kind, Finding> portNotices; ///< the last of each kind
};

/// It sends nothing. Detecting the rate takes a few seconds, and can be stopped.
Result<std::unique_ptr<Line>> openLine(const Connection& connection, const std::stop_token& stop);

} // namespace bw::core
