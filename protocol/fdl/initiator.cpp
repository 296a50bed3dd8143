#include "protocol/fdl/initiator.h"

namespace bw::fdl {

Pending<Confirmation> Initiator::enqueue(Request request) {
    Pending<Confirmation> pending;
    const std::size_t dataUnit = request.data.size() + (request.destinationSap ? 1 : 0) + (request.sourceSap ? 1 : 0);
    if (dataUnit > kMaxDataUnit || request.destination == own_ ||
        (request.destination == kBroadcast && !isSdn(request.function))) {
        pending.resolver()({Status::IV});
    } else {
        auto& queue = isHighPriority(request.function) ? high_ : low_;
        queue.push_back({std::move(request), pending.resolver()});
    }
    return pending;
}

Bytes Initiator::begin(int retries) {
    auto& queue = high_.empty() ? low_ : high_;
    current_ = Cycle{std::move(queue.front()), {}, retries};
    queue.pop_front();

    const Request& request = current_->job.request;
    auto count = FrameCount::Unused;
    if (isCounted()) {
        const auto last = frameCountBits_[request.destination.value()];
        count = last == true ? FrameCount::Even : FrameCount::Odd;
        if (!last) {
            count = FrameCount::First;
        }
    }
    // A responder cannot tell a first request from its repetition, and a status request asks who is there at all.
    if (count == FrameCount::First || request.function == Function::FdlStatus || !request.mayBeRepeated) {
        current_->retriesLeft = 0;
    }
    current_->telegram = encode(Frame{.destination = request.destination,
                                      .source = own_,
                                      .control = Control::request(request.function, count),
                                      .destinationSap = request.destinationSap,
                                      .sourceSap = request.sourceSap,
                                      .data = request.data});
    return current_->telegram;
}

bool Initiator::expectsReply() const {
    return !isSdn(current_->job.request.function);
}

bool Initiator::isCounted() const {
    const auto function = current_->job.request.function;
    return isSda(function) || isSrd(function);
}

bool Initiator::matches(const Frame& reply) const {
    const Request& request = current_->job.request;
    if (reply.isShortAck()) {
        return request.function != Function::FdlStatus;
    }
    if (reply.source != request.destination || reply.destination != own_) {
        return false;
    }
    // With a slow adapter, the answer to an earlier request to the same station may still be on its way.
    if (request.function == Function::FdlStatus) {
        return reply.data.empty();
    }
    return reply.data.empty() ? !(isSrd(request.function) && reply.control.status() == Status::OK)
                              : !isCounted() || reply.sourceSap == request.destinationSap;
}

bool Initiator::noteMisfit(const Frame& reply) {
    const bool isPrompt =
        reply.source == partner() && !reply.data.empty() && isCounted() && !owing_.test(partner().value());
    current_->hadMisfit = current_->hadMisfit || isPrompt;
    return isPrompt;
}

void Initiator::noteTimeout() {
    const bool hadMisfit = std::exchange(current_->hadMisfit, false);
    misfits_.set(partner().value(), hadMisfit);
    owing_.set(partner().value(), !hadMisfit);
}

std::optional<Bytes> Initiator::retry() {
    if (current_->retriesLeft == 0) {
        return std::nullopt;
    }
    noteTimeout();
    --current_->retriesLeft;
    current_->isRepeated = true;
    return current_->telegram;
}

void Initiator::confirm(const Frame& reply) {
    owing_.set(partner().value(), current_->isRepeated);
    misfits_.reset(partner().value());
    if (isCounted()) {
        auto& bit = frameCountBits_[partner().value()];
        bit = !bit.value_or(false);
    }
    if (reply.isShortAck()) {
        finish({isSda(current_->job.request.function) ? Status::OK : Status::NR});
    } else {
        finish({reply.control.status(), reply.control.stationType(), toBytes(reply.data)});
    }
}

void Initiator::confirmSent() {
    finish({Status::OK});
}

void Initiator::confirmSilence() {
    noteTimeout();
    if (isCounted()) {
        frameCountBits_[partner().value()].reset();
    }
    finish({Status::NA});
}

void Initiator::finish(Confirmation confirmation) {
    const auto resolve = current_->job.resolve;
    current_.reset();
    resolve(std::move(confirmation));
}

void Initiator::abandonAll() {
    frameCountBits_ = {};
    auto jobs = std::exchange(high_, {});
    for (auto& job : std::exchange(low_, {})) {
        jobs.push_back(std::move(job));
    }
    if (current_) {
        finish({Status::DS});
    }
    for (const auto& job : jobs) {
        job.resolve({Status::DS});
    }
}

} // namespace bw::fdl
