// The masters and their token: see analyser.h.
#include "protocol/capture/analyser.h"

#include <algorithm>
#include <utility>

namespace bw::capture {
namespace {

/// Whether the bus was silent for as long as a master waits at the least before it claims the token: six slot times of
/// 100 bits.
bool isTimeOut(std::optional<Time> since, Time until, std::optional<BaudRate> rate) {
    return since && rate && until - *since >= toDuration(600_bits, *rate);
}

} // namespace

void Analyser::noteToken(const Telegram& token) {
    if (cycle_) {
        cycle_->endsWithToken = true;
    }
    endCycle();
    const bool isSame = pass_ && pass_->from == token.source && pass_->to == token.destination;
    if (isSame && token.source != token.destination) {
        return;
    }
    if (isSame && statistics_.tokenHolder && statistics_.tokenHolder != token.source) {
        noteClaim(token.source);
    }
    const bool followsPass = pass_ && pass_->to == token.source;
    const bool isExpected = statistics_.tokenHolder == token.source;
    // Two damaged tokens in a row may fit each other by chance, so a new master has to show itself twice, with no
    // garbage near.
    Track& sender = tracks_[token.source];
    sender.passes = followsPass && garbageLevel_ == 0 ? sender.passes + 1 : 0;
    const bool isKnown = statistics_.stations[token.source].isMaster;
    if (isExpected || (followsPass && isKnown) || sender.passes > (masters_.empty() ? 0 : 1)) {
        noteTurn(token.source);
    } else if (statistics_.stations[token.source].isMaster && token.source != token.destination) {
        noteSilentClaim(token.source);
        statistics_.tokenHolder = token.source; // Unless it has claimed it, we have missed the token that it got.
    }
    // A claim starts with a token that follows from nothing. Who had been sent the token before it?
    if (pass_ && statistics_.tokenHolder == pass_->from && statistics_.stations[pass_->to].isMaster) {
        holderBeforePass_ = pass_->to;
    } else {
        holderBeforePass_ = statistics_.tokenHolder;
    }
    isTokenDisturbed_ = previous_.service == Service::Garbage;
    pass_ = Pass{token.source, token.destination, now_};
}

/// Most requests come from the master that has sent the one before.
void Analyser::noteSender(std::uint8_t master) {
    if (pass_ || lastSender_ != master || statistics_.tokenHolder != master) {
        noteSilentClaim(master);
        noteTurn(master);
        return;
    }
    StationRecord& station = statistics_.stations[master];
    ++station.sent;
    station.lastHeard = tracks_[master].lastTurn = now_;
}

void Analyser::noteTurn(std::uint8_t master) {
    StationRecord& station = statistics_.stations[master];
    Track& track = tracks_[master];
    if (!station.isMaster || track.lastTurn.number == 0) {
        noteMaster(master);
    }
    if (pass_ && pass_->to == master && statistics_.stations[pass_->from].isMaster) {
        notePass(*pass_);
    }
    pass_.reset();
    statistics_.tokenHolder = master;
    noteSignOfLife(master, Service::Token);
    if (std::exchange(station.isAway, false) || lastSender_ != master) {
        lastSender_ = master;
        events_.publish(Turn{now_, master});
    }
    track.lastTurn = now_;
    track.skips = track.offers = 0;
    track.wantsToken = false;
}

void Analyser::notePass(const Pass& pass) {
    statistics_.stations[pass.from].successor = pass.to;
    if (const auto before = std::exchange(tracks_[pass.to].lastToken, pass.at.time)) {
        statistics_.stations[pass.to].counters.rotation.add(pass.at.time - *before);
    }
    for (const std::uint8_t other : masters_) {
        const bool isBetween =
            pass.from < pass.to ? other > pass.from && other < pass.to : other > pass.from || other < pass.to;
        if (isBetween) {
            noteSkip(other, pass.from);
        }
    }
}

void Analyser::noteClaim(std::uint8_t claimer) {
    const std::uint8_t loser = holderBeforePass_.value_or(claimer);
    for (const std::uint8_t master : masters_) {
        tracks_[master].lastToken.reset();
    }
    if (isTokenDisturbed_ || (loser != claimer && !statistics_.stations[claimer].isAway)) {
        events_.publish(Claimed{pass_->at, loser, isTokenDisturbed_});
    }
}

/// A master that knows the ring claims a lost token by simply using it.
void Analyser::noteSilentClaim(std::uint8_t sender) {
    const auto holder = statistics_.tokenHolder;
    if (holder && holder != sender && !pass_ && statistics_.stations[sender].isMaster &&
        statistics_.stations[*holder].successor && isTimeOut(previousEnd_, now_.time, measuringRate_)) {
        events_.publish(Claimed{.at = now_, .loser = *holder, .followsDamage = false});
    }
}

void Analyser::noteSkip(std::uint8_t master, std::uint8_t by) {
    StationRecord& station = statistics_.stations[master];
    Track& track = tracks_[master];
    if (++track.skips > 1 && now_.time >= blindUntil_) {
        station.isAway = true;
        track.lastToken.reset();
        const Moment since = track.lastTurn.number > 0 ? track.lastTurn : station.lastHeard;
        events_.publish(Skipped{since, master, by, track.wantsToken});
    }
}

void Analyser::noteStatus(const Telegram& reply) {
    using enum fdl::StationType;
    StationRecord& station = statistics_.stations[reply.source];
    if (reply.raw.size() == 1) {
        return;
    }
    const fdl::StationType type = reply.frame()->control.stationType();
    station.type = type;
    station.isMaster = station.isMaster || type != Slave;
    if (type == MasterReady || type == MasterInRing) {
        noteMaster(reply.source);
    }
    // A master that is ready gets the token next, unless its answer was misheard once or twice.
    Track& track = tracks_[reply.source];
    track.offers += type == MasterReady ? 1 : 0;
    track.wantsToken = type == MasterInRing || (type == MasterReady && track.offers > 2);
    events_.publish(StatusTold{now_, reply.source, type});
}

void Analyser::noteMaster(std::uint8_t address) {
    statistics_.stations[address].isMaster = true;
    if (std::ranges::count(masters_, address) == 0) {
        masters_.push_back(address);
    }
}

} // namespace bw::capture
