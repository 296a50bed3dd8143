// Requests, their answers, and stations that give none: see analyser.h.
#include "protocol/capture/analyser.h"

#include <algorithm>

namespace bw::capture {
namespace {

/// This many damaged or doubled answers in a row may be more than chance.
constexpr int kShortestRun = 3;

bool isDp(Service service) {
    return service >= Service::DataExchange && service <= Service::SetExtPrm;
}

} // namespace

void Analyser::noteRequest(const Telegram& request) {
    const bool isRepeat = request.has(Summary::Repeat);
    const bool continues = isRepeat && cycle_ && cycle_->station == request.destination;
    if (!continues) {
        endCycle();
    }
    noteTurn(request.source);
    if (request.destination == kBroadcast.value()) {
        noteBroadcast(request);
        return;
    }
    const auto function = static_cast<fdl::Function>(request.code);
    const bool isCounted = isSda(function) || isSrd(function) || function == fdl::Function::SrdMulticast;
    if (request.destination == request.source || (!isCounted && request.service != Service::FdlStatus)) {
        return;
    }
    if (continues) {
        ++cycle_->silentTries;
        cycle_->latest = now_;
    } else {
        cycle_ = Cycle{request.destination, request.service, isCounted, now_};
    }
    if (!isCounted) {
        return;
    }
    StationRecord& station = statistics_.stations[request.destination];
    ++station.asked;
    station.bytes += std::ssize(request.raw);
    station.lastAsked = now_.time;
    station.askedBy = request.source;
    if (isRepeat) {
        station.repeats.add(now_);
        station.longestRepeats = std::max<std::int64_t>(station.longestRepeats, ++cycle_->repeats);
        ++slice().errors;
    } else if (request.has(Summary::FirstContact)) {
        station.syncs.add(now_);
    }
    if (isDp(request.service)) {
        noteDpRequest(request);
    }
}

void Analyser::noteReply(const Telegram& reply) {
    if (reply.source == Summary::kNobody) {
        return;
    }
    StationRecord& station = statistics_.stations[reply.source];
    Track& track = tracks_[reply.source];
    // Where a master overlaps its requests, the answer to the one before may come first.
    const bool isSecond = !reply.has(Summary::Paired) && !reply.isRefusal() && !wasUnanswered_ &&
                          previous_.source == reply.source && previous_.service != Service::Garbage;
    if (cycle_ && cycle_->station == reply.source && (cycle_->answers == 0 || isSecond)) {
        station.answered += cycle_->isCounted && cycle_->answers == 0 ? 1 : 0;
        station.bytes += cycle_->isCounted ? std::ssize(reply.raw) : 0;
        ++cycle_->answers;
    }
    track.garbledRun = 0;
    station.garbled.end(now_.time);
    noteSignOfLife(reply.source, reply.service);
    if (reply.isRefusal()) {
        station.refusals.add(now_);
    }
    if (reply.service == Service::FdlStatus) {
        noteStatus(reply);
    } else {
        noteDpReply(reply);
    }
}

void Analyser::noteGarbledAnswer(const Telegram& garbage) {
    StationRecord& station = statistics_.stations[garbage.source];
    Track& track = tracks_[garbage.source];
    station.illegals.add(now_);
    if (cycle_) {
        --cycle_->silentTries;
    }
    track.garbledSince = track.garbledRun == 0 ? now_ : track.garbledSince;
    if (++track.garbledRun >= kShortestRun) {
        station.garbled.begin(track.garbledSince);
        station.longestGarbled = std::max<std::int64_t>(station.longestGarbled, track.garbledRun);
    }
}

void Analyser::noteSignOfLife(std::uint8_t address, Service service) {
    StationRecord& station = statistics_.stations[address];
    Track& track = tracks_[address];
    ++station.sent;
    station.lastHeard = now_;
    station.silences = 0;
    track.silentTries = track.silentCycles = 0;
    track.answersOthers = track.silentAt != Service::Unknown && track.silentAt != service;
    track.silentAt = track.answersOthers ? track.silentAt : Service::Unknown;
    if (station.isSilent) {
        endOutage(address);
    }
}

void Analyser::endCycle() {
    if (!cycle_) {
        return;
    }
    const Cycle cycle = *std::exchange(cycle_, std::nullopt);
    StationRecord& station = statistics_.stations[cycle.station];
    Track& track = tracks_[cycle.station];
    wasUnanswered_ = cycle.answers == 0 && cycle.isCounted;
    if (cycle.answers > 1 && ++track.doubledRun >= kShortestRun) {
        station.doubleAnswers.begin(cycle.start);
    } else if (cycle.answers == 1) {
        track.doubledRun = 0;
        station.doubleAnswers.end(now_.time);
    }
    if (cycle.start.time < blindUntil_) {
        return;
    }
    if (cycle.answers == 0 && cycle.silentTries > 0) {
        noteSilence(cycle);
    } else if (cycle.repeats > 0 && !station.garbled.isOpen) {
        for (int repeat = 0; repeat < cycle.repeats; ++repeat) {
            station.disturbed.add(cycle.latest);
        }
        if (cycle.answers == 0) { // Every try was damaged, so its master gives the slave up.
            track.excuse = &statistics_.illegals;
            track.exchanges = 0;
            track.fed = track.exchange = std::nullopt;
        }
    }
}

void Analyser::noteSilence(const Cycle& cycle) {
    StationRecord& station = statistics_.stations[cycle.station];
    Track& track = tracks_[cycle.station];
    ++station.silences;
    track.garbledRun = 0;
    station.garbled.end(now_.time);
    if (!cycle.isCounted) {
        track.answersOthers = false;
        return;
    }
    const bool isCyclic = cycle.service == Service::DataExchange;
    const bool livesOtherwise = station.isExchanging || (station.isMaster && !station.away.isOpen) ||
                                (track.answersOthers && track.silentAt == cycle.service);
    if (!isCyclic && livesOtherwise && !(station.isExchanging && isDp(cycle.service) && cycle.repeats > 0)) {
        station.ignored.add(cycle.start);
        station.ignoredService = cycle.service;
        return;
    }
    track.silentSince = track.silentTries == 0 ? cycle.start : track.silentSince;
    track.silentTries += cycle.silentTries;
    ++track.silentCycles;
    track.silentAt = cycle.service;
    track.answersOthers = false;
    track.fed = track.exchange = std::nullopt;
    if (station.isExchanging ? track.silentTries > 1 : track.silentCycles > 1) {
        beginOutage(cycle.station);
    }
}

void Analyser::beginOutage(std::uint8_t address) {
    constexpr std::size_t kMostOutages = 512;
    StationRecord& station = statistics_.stations[address];
    const Moment since = tracks_[address].silentSince;
    if (std::exchange(station.isSilent, true)) {
        return;
    }
    hasLostStation_ = true;
    for (ReportedBlock& reported : station.blocks) {
        reported.evidence.end(since.time); // If the fault is still there when it is back, it says so again.
    }
    station.staticDiagnosis.end(since.time);
    const bool wasExchanging = std::exchange(station.isExchanging, false);
    if (wasExchanging) {
        station.lost.begin(since);
        excuse(station.lost, station.master); // The repeats hold the other slaves up.
    }
    // Two stations failed together if neither has answered since the other fell silent.
    std::vector<Outage>& outages = statistics_.outages;
    auto outage = std::ranges::find_if(outages, [&](const Outage& other) {
        return wasExchanging && other.wereExchanging && other.stillOut == other.stations &&
               station.lastHeard.number < other.evidence.telegrams.back();
    });
    if (outage == outages.end()) {
        if (const auto over = std::ranges::find(outages, Stations(), &Outage::stillOut);
            outages.size() >= kMostOutages && over != outages.end()) {
            outages.erase(over);
        }
        outage = outages.insert(outages.end(), {.wereExchanging = wasExchanging});
        outage->evidence.begin(since);
    }
    outage->stations.set(address);
    outage->stillOut.set(address);
}

void Analyser::endOutage(std::uint8_t address) {
    StationRecord& station = statistics_.stations[address];
    station.isSilent = false;
    station.lost.end(now_.time);
    std::vector<Outage>& outages = statistics_.outages;
    const auto outage = std::ranges::find_if(outages, [&](const Outage& it) { return it.stillOut.test(address); });
    if (outage->stillOut.reset(address).any()) {
        return;
    }
    outage->evidence.end(now_.time);
    const auto earlier = std::find_if(outages.begin(), outage, [&](const Outage& it) {
        return it.stations == outage->stations && it.wereExchanging == outage->wereExchanging;
    });
    if (earlier != outage) {
        earlier->evidence.merge(outage->evidence);
        outages.erase(outage);
    }
}

} // namespace bw::capture
