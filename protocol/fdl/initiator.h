#pragma once

#include "protocol/base/task.h"
#include "protocol/fdl/frame.h"

#include <array>
#include <deque>

namespace bw::fdl {

struct Request {
    Address destination;
    Function function = Function::SrdHigh;
    std::optional<Sap> destinationSap{};
    std::optional<Sap> sourceSap{};
    Bytes data{};
};

struct Confirmation {
    Status status = Status::NA;
    StationType stationType = StationType::Slave; ///< a short acknowledgement does not tell
    Bytes data{};
};

/// The asking half of a master: its queues, and the frame count bit and retries of each message cycle.
/// When a cycle may start is the master's business.
class Initiator {
public:
    explicit Initiator(Address own) : own_(own) {}

    Pending<Confirmation> enqueue(Request request);

    bool hasHighPriority() const { return !high_.empty(); }
    bool hasRequests() const { return !high_.empty() || !low_.empty(); }

    /// Starts the most urgent request, and returns its telegram.
    Bytes begin(int retries);
    bool expectsReply() const;
    Function function() const { return current_->job.request.function; }
    Address partner() const { return current_->job.request.destination; }
    /// Whether `reply` can belong to the running request.
    bool matches(const Frame& reply) const;
    /// The same telegram again, if a retry is left.
    std::optional<Bytes> retry();
    bool wasRepeated() const { return current_->isRepeated; }

    /// Each of these ends the running request, and runs the procedure that waits for it.
    void confirm(const Frame& reply);
    void confirmSent();
    void confirmSilence();

    /// Ends every request with DS.
    void abandonAll();

private:
    struct Job {
        Request request;
        Pending<Confirmation>::Resolver resolve;
    };
    struct Cycle {
        Job job;
        Bytes telegram;
        int retriesLeft;
        bool isRepeated = false;
    };

    bool isCounted() const;
    void finish(Confirmation confirmation);

    Address own_;
    std::deque<Job> high_;
    std::deque<Job> low_;
    std::optional<Cycle> current_;
    /// The bit of the last request that each responder answered; empty before the first, and while it is silent.
    std::array<std::optional<bool>, Address::kCount> frameCountBits_;
};

} // namespace bw::fdl
