// What a master does when a deadline is reached. Everything that it sends starts here.

#include "protocol/base/overloaded.h"
#include "protocol/fdl/master.h"

namespace bw::fdl {

BitTime Master::deadline() const {
    return std::min(sleepers_.deadline(), framer_.midFrame() ? framer_.deadline() : stateDeadline());
}

BitTime Master::stateDeadline() const {
    if (!dueReply_.empty()) {
        return lastActivity_ + parameters_.minTsdr;
    }
    if (in<Offline>() || (in<ListenToken>() && !inRingDesired_)) {
        return kNever;
    }
    if (in<ListenToken>() || in<ActiveIdle>()) {
        return lastActivity_ + silenceBeforeClaim();
    }
    if (in<AwaitDataResponse>() || in<AwaitStatusResponse>()) {
        return lastActivity_ + parameters_.slotTime;
    }
    if (in<CheckTokenPass>()) {
        return lastActivity_ + othersSlotTime();
    }
    return lastActivity_ + idle_;
}

BitTime Master::othersSlotTime() const {
    // A guest was not configured with the others, and must not take their wait for a silent station for a lost token.
    if (!guest_ || !survey_.hasHeardAMaster()) {
        return parameters_.slotTime;
    }
    return std::max(parameters_.slotTime, survey_.slotTime().value_or(kLongestPlcSlotTime));
}

BitTime Master::silenceBeforeClaim() const {
    Parameters ofOthers = parameters_;
    ofOthers.slotTime = othersSlotTime();
    return std::max(ofOthers.tokenLossTime(address_), guest_ && in<ListenToken>() ? guest_->silence : 0_bits);
}

BitTime Master::pauseAfter(BitTime idle) const {
    return std::max(idle, guest_ ? guest_->pause : 0_bits);
}

Bytes Master::poll(BitTime now) {
    now_ = now;
    sleepers_.wake(now);
    if (now >= framer_.deadline()) {
        framer_.giveUp();
        drainFramer();
    }
    Bytes telegram;
    while (telegram.empty() && !framer_.midFrame() && now >= stateDeadline()) {
        telegram = act();
    }
    return telegram;
}

Bytes Master::act() {
    if (!dueReply_.empty()) {
        return send(std::exchange(dueReply_, {}), parameters_.idleAfterReply());
    }
    // The state is copied, because each handler replaces it.
    return std::visit(Overloaded{
                          [](Offline) { return Bytes{}; },
                          [&](ListenToken) { return claimToken({}); },
                          [&](ActiveIdle) { return claimToken({}); },
                          [&](ClaimToken state) { return claimToken(state); },
                          [&](UseToken) { return useToken(); },
                          [&](AwaitDataResponse) { return onNoDataResponse(); },
                          [&](AwaitStatusResponse) { return useToken(); },
                          [&](PassToken) { return passToken(0); },
                          [&](CheckTokenPass state) { return passToken(state.sent); },
                      },
                      State(state_));
}

Bytes Master::claimToken(ClaimToken state) {
    // The token is sent twice, so that every listener has one rotation to learn the new ring and one to verify it.
    constexpr int kClaims = 2;
    if (state.sent == 0) {
        report(RingEvent::Kind::TokenClaimed, address_);
    }
    auto telegram = send(encode(Frame::token(address_, address_)), pauseAfter(parameters_.idleAfterReply()));
    ring_.notePass(address_, address_);
    state_ = ClaimToken{state.sent + 1};
    if (state.sent + 1 == kClaims) {
        gap_ = Gap{.last = address_, .inOneGo = true};
        lastToken_.reset();
        takeToken();
    }
    return telegram;
}

Bytes Master::useToken() {
    state_ = UseToken{};
    if (leaving_) {
        return passToken(0);
    }
    if (!gap_.inOneGo && mayStartCycle()) {
        ++hold_.cycles;
        auto telegram = initiator_.begin(parameters_.retries);
        countRequest(false);
        if (initiator_.expectsReply()) {
            state_ = AwaitDataResponse{};
            return send(std::move(telegram), parameters_.idleAfterReply());
        }
        telegram = send(std::move(telegram), pauseAfter(parameters_.idleAfterBroadcast()));
        runningService().confirm(true);
        initiator_.confirmSent();
        return telegram;
    }
    if (const auto address = gapAddressDue()) {
        hold_.gapPolled = true;
        gap_.last = *address;
        state_ = AwaitStatusResponse{*address};
        const Frame poll{.destination = *address, .source = address_, .control = Control::request(Function::FdlStatus)};
        return send(encode(poll), parameters_.idleAfterReply());
    }
    return passToken(0);
}

void Master::countRequest(bool isRetry) {
    lastRequestStart_ = now_;
    runningService().requests += isRetry ? 0 : 1;
    if (initiator_.expectsReply() && initiator_.function() != Function::FdlStatus) {
        ++(isRetry ? counters_.retries : counters_.framesSent);
        ++counters_.partners[initiator_.partner().value()].framesSent;
    }
}

bool Master::mayStartCycle() const {
    if (!initiator_.hasRequests() || hold_.gapPolled) {
        return false;
    }
    if (guest_ && !guest_->knowsRing && !ring_.alone()) {
        return hold_.cycles == 0; // the watchdogs of the ring's slaves are set by its TTR
    }
    const bool nobodyWaits = guest_ && ring_.alone();
    return now_ < hold_.until || ((hold_.cycles == 0 || nobodyWaits) && initiator_.hasHighPriority());
}

std::optional<Address> Master::gapAddressDue() {
    // Without the ring's TTR, our hold time means nothing, and the masters above us would never be invited.
    const bool hasTime = guest_ && !guest_->knowsRing && !ring_.alone() ? hold_.cycles == 0 : now_ < hold_.until;
    if (!gap_.inOneGo && (hold_.gapPolled || !hasTime || now_ < gap_.nextSweep)) {
        return std::nullopt;
    }
    const auto address = ring_.nextInGap(gap_.last, parameters_.highestStation);
    if (!address) {
        gap_ = Gap{address_, now_ + parameters_.targetRotation * parameters_.gapFactor};
    }
    return address;
}

Bytes Master::onNoDataResponse() {
    counters_.partners[initiator_.partner().value()].errors += initiator_.function() == Function::FdlStatus ? 0 : 1;
    if (auto again = initiator_.retry()) {
        countRequest(true);
        return send(std::move(*again), parameters_.idleAfterReply());
    }
    state_ = UseToken{};
    if (expectsLateReplies() && initiator_.function() != Function::FdlStatus) {
        idle_ = parameters_.slotTime * 2;
    }
    runningService().confirm(false);
    initiator_.confirmSilence();
    return {};
}

Bytes Master::passToken(int alreadySent) {
    constexpr int kAttempts = 3;
    if (alreadySent == kAttempts) {
        const Address lost = ring_.successor();
        ring_.remove(lost);
        report(RingEvent::Kind::SuccessorLost, lost);
        alreadySent = 0;
    }
    if (!ring_.alone()) {
        state_ = CheckTokenPass{alreadySent + 1};
        return send(encode(Frame::token(address_, ring_.successor())), parameters_.idleAfterReply());
    }
    if (leaving_) {
        stop(obstacle_);
        return {};
    }
    if (isResigning()) {
        resign();
        return {};
    }
    auto telegram = send(encode(Frame::token(address_, address_)), pauseAfter(parameters_.idleAfterReply()));
    takeToken();
    return telegram;
}

Bytes Master::send(Bytes telegram, BitTime idleAfter) {
    lastActivity_ = lastReadable_ = now_ + wireTime(telegram.size());
    idle_ = idleAfter;
    const auto* gapPoll = std::get_if<AwaitStatusResponse>(&state_);
    if (gapPoll || in<AwaitDataResponse>()) {
        survey_.noteOwn(gapPoll ? gapPoll->polled : initiator_.partner());
    } else {
        survey_.noteOwn(std::nullopt);
    }
    return telegram;
}

} // namespace bw::fdl
