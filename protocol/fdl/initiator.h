#pragma once

#include "protocol/base/task.h"
#include "protocol/fdl/frame.h"

#include <array>
#include <bitset>
#include <deque>

namespace bw::fdl {

struct Request {
    Address destination;
    Function function = Function::SrdHigh;
    std::optional<Sap> destinationSap{};
    std::optional<Sap> sourceSap{};
    Bytes data{};
    bool mayBeRepeated = true;
};

struct Confirmation {
    Status status = Status::NA;
    StationType stationType = StationType::Slave; ///< A short acknowledgement does not carry the station type.
    Bytes data{};
};

/// The requesting half of a master: its queues, and the frame count bit and retries of each message cycle. fdl::Master
/// decides when a cycle may start.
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
    /// Takes a reply that does not match. Returns whether it is the prompt answer from a wrong SAP, which it must be if
    /// the station owes no answer to an earlier request.
    bool noteMisfit(const Frame& reply);
    /// Whether the last request to this station got only such an answer.
    bool answersFromWrongSap(Address station) const { return misfits_.test(station.value()); }
    /// Returns the running request's telegram to send again, or nothing if no retry is left.
    std::optional<Bytes> retry();
    bool wasRepeated() const { return current_->isRepeated; }

    /// Each `confirm` function ends the running request, and resumes the procedure that waits for it.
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
        bool hadMisfit = false; ///< in this try
    };

    bool isCounted() const;
    void noteTimeout();
    void finish(Confirmation confirmation);

    Address own_;
    std::deque<Job> high_;
    std::deque<Job> low_;
    std::optional<Cycle> current_;
    std::bitset<Address::kCount> owing_; ///< The stations whose answer to an earlier try may yet come.
    std::bitset<Address::kCount> misfits_;
    /// The frame count bit of the last request that each responder answered. Empty before its first answer, and while
    /// it is silent.
    std::array<std::optional<bool>, Address::kCount> frameCountBits_;
};

} // namespace bw::fdl
