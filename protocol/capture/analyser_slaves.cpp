// The start-up, data exchange and diagnosis of DP slaves: see analyser.h.

#include "protocol/capture/analyser.h"
#include "protocol/fdl/parameter_coding.h"

#include <algorithm>
#include <utility>

namespace bw::capture {

void Analyser::noteBroadcast(const Telegram& request) {
    const ByteView data = request.data();
    if (request.service == Service::BusParameters) {
        statistics_.announced = fdl::decodeBusBroadcast(data, Address(request.source));
        statistics_.rate = statistics_.rate.value_or(statistics_.announced->rate);
        events_.publish(ParametersAnnounced{now_, request.source, *statistics_.announced});
    } else if (request.service == Service::GlobalControl && data.size() == 2) {
        const bool isClear = (data[0] & static_cast<int>(dp::Command::Clear)) != 0;
        statistics_.stations[request.source].isInClear = isClear;
        events_.publish(Controlled{now_, request.source, data[0], data[1]});
    }
}

void Analyser::noteDpRequest(const Telegram& request) {
    StationRecord& slave = statistics_.stations[request.destination];
    if (request.service == Service::DataExchange) {
        noteExchangeRequest(request);
        return;
    }
    if (slave.isExchanging && slave.master == request.source && !request.has(Summary::Repeat)) {
        noteEndOfPolling(request);
    }
    if (request.service == Service::SetPrm) {
        noteSetPrm(request);
    } else if (request.service == Service::SetExtPrm) {
        slave.extParameters.keep(request);
    } else if (request.service == Service::ChkCfg && slave.master.value_or(request.source) == request.source) {
        slave.configuration.keep(request);
        tracks_[request.destination].isStarting = true;
    }
}

void Analyser::noteExchangeRequest(const Telegram& request) {
    constexpr int kCyclesRemembered = 16;

    StationRecord& slave = statistics_.stations[request.destination];
    Track& track = tracks_[request.destination];
    slave.master = request.source;
    slave.lastPolled = now_.time;
    track.outputBytes = request.data().size();
    if (!request.has(Summary::Routine) || !slave.outputs) {
        slave.outputs.keep(request);
        track.hasNewOutputs = true;
    }
    // In Clear, a fail-safe slave is sent no outputs, so the known length is kept.
    slave.outputBytes = track.outputBytes == 0 ? slave.outputBytes.value_or(0) : track.outputBytes;
    if (request.has(Summary::Repeat)) {
        return;
    }

    if (track.lastExchange && slave.isExchanging && track.holesAtLastPoll == statistics_.holes) {
        const Time cycle = now_.time - *track.lastExchange;
        slave.counters.cycle.add(cycle);
        slice().cycle.add(cycle);
        // One long pause must not pass for the usual cycle, but an adapter's batch must count in full.
        const Time usual = slave.usualCycle;
        const Time counted = std::min(cycle, std::max<Time>(usual * 8, kLongestBatch));
        if (track.cyclesAveraged == kCyclesRemembered) {
            slave.usualCycle += (counted - usual) / kCyclesRemembered;
        } else {
            slave.usualCycle += ((track.cyclesAveraged == 0 ? cycle : counted) - usual) / (track.cyclesAveraged + 1);
            ++track.cyclesAveraged;
        }
    }
    track.lastExchange = now_.time;
}

/// The master of a running slave sends something else than Data_Exchange.
void Analyser::noteEndOfPolling(const Telegram& request) {
    StationRecord& slave = statistics_.stations[request.destination];
    Track& track = tracks_[request.destination];
    const bool beginsAfresh = request.service == Service::SetPrm ||
                              (request.service == Service::SlaveDiag && request.has(Summary::FirstContact));
    // Its request may have been too damaged to tell whom it was for.
    const bool hasMissedPoll = track.hasDamagedPoll || slave.lastPolled > slave.lastHeard.time || slave.silences > 0 ||
                               track.garbledInRow > 0 || now_.time - slave.lastPolled > slave.usualCycle * 3 / 2;
    if (request.service == Service::ChkCfg) {
        leaveExchange(request.destination, LeftExchange::Reason::StartedAnew);
    } else if (beginsAfresh && track.silentTries > 0) { // Its master has not heard an answer either.
        beginSilence(request.destination);
    } else if (beginsAfresh && hasMissedPoll && lastGarbage_.number > slave.lastHeard.number &&
               track.holesAtLastPoll == statistics_.holes) {
        track.givenUp = lastGarbage_;
        track.lastExchange.reset();
        slave.isExchanging = false;
        ++slave.counters.lost;
        hasLostStation_ = true;
    }
}

void Analyser::noteSetPrm(const Telegram& request) {
    StationRecord& slave = statistics_.stations[request.destination];
    Track& track = tracks_[request.destination];
    const auto prm = dp::decodeSetPrm(request.data());
    // DIN 19245-3, 13.7: a slave that is locked ignores other masters.
    const bool isIgnored = slave.isExchanging && slave.master != request.source;
    if (prm && prm->unlock && !isIgnored) {
        slave.isExchanging = track.isStarting = false;
        track.lastPoll = {};
    }
    if (!prm || prm->unlock || !prm->lock || request.has(Summary::Repeat)) {
        return;
    }

    if (track.isStarting && !slave.isExchanging && !slave.refusesStart &&
        slave.lastHeard.number > slave.parameters.number && track.holesAtLastPoll == statistics_.holes) {
        endStartUp(request.destination, StartUp::Outcome::Lapsed);
    }
    if (!slave.isExchanging) {
        track.lastPoll = {};
        track.longestGap = {};
        track.exchanges = 0;
    }
    if (!isIgnored) {
        slave.parameters.keep(request);
        slave.extParameters = {};
        slave.master = request.source;
        track.isStarting = true;
    }
    events_.publish(Parameterised{now_, request.source, request.destination, *prm});
}

void Analyser::notePoll(std::uint8_t address, Answer answer) {
    constexpr int kPollsRemembered = 3; // A slave tells of a watchdog that has run out within so many.

    StationRecord& slave = statistics_.stations[address];
    Track& track = tracks_[address];
    const Moment before = std::exchange(track.lastPoll, now_);
    const bool spansHole = std::exchange(track.holesAtLastPoll, statistics_.holes) != statistics_.holes;
    // Only a slave that has been started has a watchdog running.
    if (before.number == 0 || (!slave.isExchanging && !track.isStarting && track.exchanges > 0)) {
        return;
    }

    const PollGap gap{before, now_.time - before.time, spansHole};
    track.pollsSinceLongest += answer == Answer::Whole ? 1 : 0;
    if (gap.length >= track.longestGap.length || track.pollsSinceLongest >= kPollsRemembered) {
        track.longestGap = gap;
        track.pollsSinceLongest = 0;
    }
    if (!spansHole && gap.length > slave.longestGaps.back()) {
        slave.longestGaps.back() = gap.length;
        std::ranges::sort(slave.longestGaps, std::greater());
    }
    if (events_.isWanted<Polled>()) {
        events_.publish(Polled{address, gap});
    }
}

void Analyser::noteDpReply(const Telegram& reply) {
    StationRecord& slave = statistics_.stations[reply.source];
    // A refusal does not name its service. Where its request is missing, a slave that was started refused the exchange.
    const bool isExchange =
        reply.service == Service::DataExchange ||
        (reply.isRefusal() && reply.service == Service::Unknown && slave.master == reply.destination);
    if (slave.master == reply.destination || isExchange) {
        notePoll(reply.source, Answer::Whole);
    }
    if (isExchange) {
        noteExchange(reply);
        return;
    }
    if (reply.service == Service::SlaveDiag && reply.data().size() >= dp::Diagnosis::kHeader) {
        noteDiagnosis(reply);
    } else if (reply.service == Service::GetCfg && !reply.data().empty()) {
        slave.actualConfiguration.keep(reply);
    }
    if (reply.isRefusal() || !reply.data().empty()) {
        events_.publish(Answered{now_, reply});
    }
}

void Analyser::leaveExchange(std::uint8_t address, LeftExchange::Reason reason, fdl::Status refusal) {
    Track& track = tracks_[address];
    statistics_.stations[address].isExchanging = false;
    track.lastExchange.reset();
    // It may tell another master of it, while its own still does not poll it.
    if (track.lastPoll.number > 0 && now_.time - track.lastPoll.time > track.longestGap.length) {
        track.longestGap = {track.lastPoll, now_.time - track.lastPoll.time,
                            track.holesAtLastPoll != statistics_.holes};
    }
    events_.publish(LeftExchange{now_, address, reason, track.exchanges, track.longestGap, refusal});
}

void Analyser::noteExchange(const Telegram& reply) {
    // Some slaves answer a few times although they have refused their configuration.
    constexpr int kConvincing = 20;

    StationRecord& slave = statistics_.stations[reply.source];
    Track& track = tracks_[reply.source];
    const bool isPaired = reply.has(Summary::Paired);
    if (reply.isRefusal()) {
        if (isPaired) {
            events_.publish(Exchanged{now_, reply.source, track.outputBytes, std::nullopt, true, false});
        }
        if (!slave.refusesStart) {
            slave.refusesExchange = true;
            leaveExchange(reply.source, LeftExchange::Reason::Refused, reply.status());
        }
        return;
    }

    if (reply.destination != kBroadcast.value()) {
        slave.master = reply.destination;
    }
    // A slave without inputs sends one byte when it has a diagnosis.
    const bool hasInputs = reply.status() != fdl::Status::DH || reply.data().size() != 1 || slave.inputBytes == 1;
    const bool hasNewInputs = hasInputs && (!reply.has(Summary::Routine) || !slave.inputs);
    if (hasNewInputs) {
        slave.inputBytes = reply.data().size();
        slave.inputs.keep(reply);
    }
    if (++track.exchanges < kConvincing && slave.refusesStart) {
        return;
    }

    const bool isFirst = !std::exchange(slave.isExchanging, true);
    slave.hasExchanged = true;
    slave.refusesExchange = false;
    slave.lastPolled = now_.time;
    if (track.isStarting || slave.refusesStart) {
        endStartUp(reply.source, StartUp::Outcome::Started);
    }
    const bool hasNewData = std::exchange(track.hasNewOutputs, false) || hasNewInputs || isFirst;
    if (events_.isWanted<Exchanged>()) {
        const std::size_t outputs = isPaired ? track.outputBytes : slave.outputBytes.value_or(0);
        events_.publish(Exchanged{now_, reply.source, outputs, slave.inputBytes, false, hasNewData});
    }
}

void Analyser::endStartUp(std::uint8_t address, StartUp::Outcome outcome) {
    StationRecord& slave = statistics_.stations[address];
    Track& track = tracks_[address];
    track.isStarting = false;
    if (outcome == StartUp::Outcome::Started) {
        slave.acceptedParameters = slave.parameters;
        slave.acceptedExtParameters = slave.extParameters;
        slave.acceptedConfiguration = slave.configuration;
        slave.refusesStart = false;
    } else if (outcome == StartUp::Outcome::Refused) {
        slave.refusingDiagnosis = slave.diagnosis;
        slave.refusesStart = true;
        slave.isExchanging = false;
        track.exchanges = 0;
    }
    events_.publish(StartUp{now_, address, outcome, track.longestGap});
}

void Analyser::noteDiagnosis(const Telegram& reply) {
    using enum dp::Flag;

    StationRecord& slave = statistics_.stations[reply.source];
    const dp::Diagnosis diagnosis = *dp::decodeDiagnosis(reply.data());
    ++slave.counters.diagnoses;
    slave.diagnosis.keep(reply);
    slave.refusesExchange = false;
    if (diagnosis.has(StatDiag) && slave.master == reply.destination) { // It is polled for its diagnosis instead.
        slave.lastPolled = now_.time;
        tracks_[reply.source].lastExchange.reset();
    }
    if (diagnosis.has(PrmReq) && slave.isExchanging) {
        leaveExchange(reply.source, LeftExchange::Reason::AskedForParameters);
    }

    // A fault counts once per start-up. One left over from an earlier start-up is ignored.
    if (tracks_[reply.source].isStarting && slave.master.value_or(reply.destination) == reply.destination) {
        if (diagnosis.has(PrmFault) || diagnosis.has(CfgFault) || diagnosis.has(NotSupported)) {
            endStartUp(reply.source, StartUp::Outcome::Refused);
        } else if (!diagnosis.has(PrmReq) && !diagnosis.has(StationNotReady)) {
            endStartUp(reply.source, StartUp::Outcome::Started);
        }
    }
    events_.publish(Diagnosed{now_, reply.destination, reply.source, diagnosis, reply.data()});
}

} // namespace bw::capture
