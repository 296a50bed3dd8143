// Requests, their answers, and stations that give none: see analyser.h.

#include "protocol/capture/analyser.h"

#include <algorithm>
#include <utility>

namespace bw::capture {

void Analyser::noteRequest(const Telegram& request) {
    if (isAmidGarbage() && previous_.service == Service::Garbage && !statistics_.stations[request.source].isMaster) {
        return;
    }
    const bool isRepeat = request.has(Summary::Repeat);
    const bool continues = isRepeat && cycle_ && cycle_->station == request.destination;
    if (!continues) {
        endCycle();
    }
    noteSender(request.source);
    if (request.destination == kBroadcast.value()) {
        noteBroadcast(request);
        return;
    }

    const auto function = static_cast<fdl::Function>(request.code);
    const bool carriesData = isSda(function) || isSrd(function) || function == fdl::Function::SrdMulticast;
    if (request.destination == request.source || (!carriesData && request.service != Service::FdlStatus)) {
        return;
    }
    if (continues) {
        ++cycle_->silentTries;
    } else {
        const bool followsGarbage = previous_.service == Service::Garbage && (previous_.marks & Summary::Paired) == 0;
        cycle_.emplace(now_, request.source, request.destination, request.service, carriesData, followsGarbage);
    }
    if (!carriesData) {
        return;
    }

    StationRecord& station = statistics_.stations[request.destination];
    if (statistics_.holes > 0) {
        inferMissedAnswer(request);
    }
    ++station.asked;
    if (auto& late = tracks_[request.destination].lateAnswer) {
        // A master that overlaps its requests has taken the answer, and goes on.
        if (isRepeat ||
            (request.has(Summary::FirstContact) && request.service == Service::SlaveDiag && !station.refusesStart)) {
            events_.publish(*late);
        }
        late.reset();
    }
    station.lastAsked = now_.time;
    station.askedBy = request.source;
    cycle_->bytes += static_cast<int>(request.raw.size());
    if (isRepeat) {
        ++station.counters.repeats;
        station.counters.longestRepeats = std::max<std::int64_t>(station.counters.longestRepeats, ++cycle_->repeats);
        ++slice().errors;
    } else if (request.has(Summary::FirstContact)) {
        ++station.counters.syncs;
        Track& track = tracks_[request.destination];
        if (track.firstContacts++ == 0) {
            track.firstContactSince = now_;
        }
    }
    if (isDp(request.service)) {
        noteDpRequest(request);
    }
}

/// A master counts on only when it has had an answer. So a capture without answers still shows who exchanges data.
void Analyser::inferMissedAnswer(const Telegram& request) {
    Track& track = tracks_[request.destination];
    const fdl::FrameCount count = request.frame()->control.frameCount();
    const bool countsOn = std::exchange(track.frameCount, count) != count &&
                          (count == fdl::FrameCount::Even || count == fdl::FrameCount::Odd);
    const bool mayHaveMissedIt = std::exchange(track.holesAtLastRequest, statistics_.holes) != statistics_.holes;
    StationRecord& station = statistics_.stations[request.destination];
    if (!countsOn || !mayHaveMissedIt || station.answered > 0 || request.service != Service::DataExchange) {
        return;
    }
    noteSignOfLife(request.destination, request.service);
    station.isExchanging = station.hasExchanged = true;
}

void Analyser::noteReply(const Telegram& reply) {
    if (reply.source == Summary::kNobody) {
        return;
    }
    StationRecord& station = statistics_.stations[reply.source];
    Track& track = tracks_[reply.source];

    const bool isAsked = cycle_ && cycle_->station == reply.source;
    if (isAsked) {
        // Where a master overlaps its requests, the answer to the one before may come first.
        const bool isSecond = !reply.has(Summary::Paired) && !reply.isRefusal() && !wasUnanswered_ &&
                              previous_.source == reply.source && previous_.service != Service::Garbage;
        if (cycle_->answers == 0 || isSecond) {
            station.answered += cycle_->carriesData && cycle_->answers == 0 ? 1 : 0;
            cycle_->bytes += static_cast<int>(reply.raw.size());
            ++cycle_->answers;
        }
        lastAnswer_ = reply.number;
    } else if (track.unanswered.number > lastAnswer_ && previous_.service != Service::Garbage &&
               previous_.service != Service::Unknown) {
        // Had another station answered meanwhile, it would rather be we who have missed an answer and a request.
        track.lateAnswer = {now_, reply.source, now_.time - track.unanswered.time};
        // Only a master that knows no token overlaps its requests.
        if (statistics_.stations[station.askedBy].successor) {
            events_.publish(*std::exchange(track.lateAnswer, std::nullopt));
        }
    } else if (isAmidGarbage() || (previous_.source == reply.source && (previous_.marks & Summary::Paired) == 0)) {
        return; // Nobody has asked for it, so it tells nothing of the station's state.
    }

    track.unanswered = {};
    track.garbledInRow = 0;
    noteSignOfLife(reply.source, reply.service);
    station.counters.refusals += reply.isRefusal() ? 1 : 0;
    if (reply.service == Service::FdlStatus) {
        noteStatus(reply);
    } else {
        noteDpReply(reply);
    }
}

void Analyser::noteSignOfLife(std::uint8_t address, Service service) {
    StationRecord& station = statistics_.stations[address];
    Track& track = tracks_[address];
    ++station.sent;
    station.lastHeard = now_;
    station.silences = 0;
    track.silentTries = track.silentCycles = track.firstContacts = 0;
    track.hasDamagedPoll = false;
    track.answersOthers = track.silentAt != Service::Unknown && track.silentAt != service;
    if (!track.answersOthers) {
        track.silentAt = Service::Unknown;
    }
    if (track.givenUp) {
        events_.publish(LeftExchange{*std::exchange(track.givenUp, std::nullopt), address,
                                     LeftExchange::Reason::GivenUp, track.exchanges, track.longestGap});
    }
    if (std::exchange(station.isSilent, false)) {
        events_.publish(Back{now_, address});
    }
}

void Analyser::endCycle() {
    if (!cycle_) {
        return;
    }
    const Cycle& cycle = *cycle_;
    wasUnanswered_ = cycle.answers == 0 && cycle.carriesData;
    if (cycle.start.time >= blindUntil_) {
        if (cycle.answers == 0 && cycle.silentTries > 0) {
            noteSilence(cycle);
        }
        events_.publish(cycle);
    }
    cycle_.reset();
}

void Analyser::noteSilence(const Cycle& cycle) {
    StationRecord& station = statistics_.stations[cycle.station];
    Track& track = tracks_[cycle.station];
    ++station.silences;
    if (cycle.garbledTries == 0) {
        track.garbledInRow = 0;
    }
    if (!cycle.carriesData) {
        track.answersOthers = false;
        return;
    }
    if (cycle.isDisturbed) {
        return; // The request may not have arrived.
    }

    const bool livesOtherwise = station.isExchanging || (station.isMaster && !station.isAway) ||
                                (track.answersOthers && track.silentAt == cycle.service);
    const bool mustAnswer =
        cycle.service == Service::DataExchange || (station.isExchanging && isDp(cycle.service) && cycle.repeats > 0);
    if (livesOtherwise && !mustAnswer) {
        events_.publish(Ignored{cycle.start, cycle.station, cycle.service});
        return;
    }

    if (track.silentTries == 0) {
        track.silentSince = cycle.start;
    }
    track.silentTries += cycle.silentTries;
    ++track.silentCycles;
    track.silentAt = cycle.service;
    track.answersOthers = false;
    // A master that neither repeats nor begins afresh may have had answers that only we have missed.
    constexpr int kCyclesWithoutComplaint = 4;
    const bool hasComplained = track.silentTries > track.silentCycles || track.firstContacts > 0;
    const int fewestTries = hasComplained ? 2 : kCyclesWithoutComplaint;
    if (station.isExchanging ? track.silentTries >= fewestTries : track.silentCycles > 1) {
        beginSilence(cycle.station);
    }
}

void Analyser::beginSilence(std::uint8_t address) {
    StationRecord& station = statistics_.stations[address];
    Track& track = tracks_[address];
    if (std::exchange(station.isSilent, true)) {
        return;
    }
    hasLostStation_ = true;
    track.lastPoll = {};
    track.lastExchange.reset();
    track.isStarting = false;
    track.exchanges = 0;
    track.longestGap = {};

    // It may be lost before a single answer to Data_Exchange was heard.
    const bool wasPolled = station.isExchanging || (track.silentAt == Service::DataExchange && station.sent == 0);
    const auto givenUp = std::exchange(track.givenUp, std::nullopt);
    station.counters.lost += wasPolled ? 1 : 0;
    station.isExchanging = false;
    events_.publish(Silent{givenUp.value_or(track.silentSince), address, wasPolled || givenUp});
}

} // namespace bw::capture
