// How a master looks for other masters in its GAP, and lets them in.

#include "protocol/fdl/master.h"

namespace bw::fdl {

std::optional<Address> Master::pacedGapAddress() {
    if (!pacesGap() || now_ < nextPacedPoll_ || hold_.gapPolled || (isVisitor() && hold_.cycles > 0) ||
        gap_.owesRequest) {
        return std::nullopt;
    }
    // A master that has just dropped out may have running slaves, and cannot wait for a sweep.
    auto address = ring_.takeOneToRecall();
    if (!address && now_ >= gap_.nextSweep) {
        address = advanceSweep();
    }
    if (address) {
        constexpr int kMostToCatchUp = 4;
        nextPacedPoll_ = std::max(nextPacedPoll_, now_ - guest_->gapInterval * kMostToCatchUp) + guest_->gapInterval;
        gap_.owesRequest = true;
        hold_.gapPolled = isVisitor();
    }
    return address;
}

std::optional<Address> Master::gapAddressInSpareTime() {
    // Without the ring's TTR, our hold time means nothing, and the masters above us would never be invited.
    const bool hasTime = isVisitor() ? hold_.cycles == 0 : now_ < hold_.until;
    if (!gap_.inOneGo && (pacesGap() || hold_.gapPolled || !hasTime || now_ < gap_.nextSweep)) {
        return std::nullopt;
    }
    const auto address = advanceSweep();
    hold_.gapPolled = hold_.gapPolled || address;
    return address;
}

std::optional<Address> Master::advanceSweep() {
    const auto address = ring_.nextInGap(gap_.last, parameters_.highestStation);
    if (address) {
        gap_.last = *address;
    } else {
        endSweep();
    }
    return address;
}

void Master::endSweep() {
    constexpr int kIntervalsBetweenSweeps = 8;
    gap_ = Gap{address_};
    const BitTime pause = parameters_.targetRotation * parameters_.gapFactor;
    gap_.nextSweep = now_ + (pacesGap() ? std::min(pause, guest_->gapInterval * kIntervalsBetweenSweeps) : pause);
}

Bytes Master::pollStatus(Address address) {
    state_ = AwaitStatusResponse{address};
    const Frame poll{.destination = address, .source = address_, .control = Control::request(Function::FdlStatus)};
    return send(encode(poll), parameters_.idleAfterReply());
}

void Master::onStatusReply(const Frame& reply) {
    // A master in our GAP that says "in ring" has been skipped, and may wait for the token for ever.
    const StationType type = reply.control.stationType();
    if (reply.control.status() == Status::OK &&
        (type == StationType::MasterReady || type == StationType::MasterInRing)) {
        ring_.add(reply.source);
        report(RingEvent::Kind::Admitted, reply.source);
        endSweep();
        state_ = PassToken{};
    }
}

} // namespace bw::fdl
