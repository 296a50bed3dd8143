#pragma once

#include "protocol/fdl/master.h"

#include <stop_token>

namespace bw::dp {

/// A partner that acknowledges a request at once, and hands the answer to a later poll: another master, or a DP-V1
/// slave.
struct PolledPartner {
    fdl::Master* master;
    Address address;
    Sap theirSap;
    Sap ourSap;
    std::stop_token stop{}; ///< ends the polling

    /// One message cycle of low priority; without data, a poll.
    Pending<fdl::Confirmation> send(Bytes data = {}) const;

    /// Sends the request, and polls once per token until there is data, a refusal, or the time is up: then it is NR.
    Task<fdl::Confirmation> ask(Bytes request, std::chrono::milliseconds timeout) const;

    /// FDL does not repeat the first request to a station. This polls until it answers, which also fetches an answer
    /// that was left behind, so that the next request is repeated if need be and gets its own answer.
    Task<fdl::Confirmation> wake() const;
};

} // namespace bw::dp
