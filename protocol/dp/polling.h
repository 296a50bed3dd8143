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
    std::stop_token stop{}; ///< A stop request ends the polling.

    /// Runs one message cycle of low priority. Without data, it is a poll.
    Pending<fdl::Confirmation> send(Bytes data = {}) const;

    /// Sends the request, and then polls once per token until data or a refusal comes. On a timeout the status is NR.
    Task<fdl::Confirmation> submit(Bytes request, std::chrono::milliseconds timeout) const;

    /// Polls a few times until the partner answers, because FDL does not repeat the first request to a station. This
    /// also fetches any stale answer. The next request is then repeated if needed, and gets its own answer.
    Task<fdl::Confirmation> wake() const;
};

} // namespace bw::dp
