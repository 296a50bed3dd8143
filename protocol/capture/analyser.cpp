#include "protocol/capture/analyser.h"

#include "protocol/dp/diagnosis.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>
#include <utility>

namespace bw::capture {
namespace {

void keep(Seen& seen, const Telegram& telegram) {
    seen.number = telegram.number;
    seen.data.assign(telegram.data().begin(), telegram.data().end());
}

} // namespace

void Analyser::note(const Telegram& telegram) {
    noteTime(telegram);
    ++statistics_.telegrams;
    statistics_.bytes += std::ssize(telegram.raw);
    if (telegram.isGlitch() && statistics_.checkedFrames > 0) {
        ++statistics_.glitches;
        return;
    }
    if (!telegram.isValid()) {
        noteGarbage(telegram);
    } else {
        if (statistics_.telegrams == 2 && statistics_.illegals) {
            statistics_.startsMidFrame = true;
        }
        statistics_.checkedFrames += telegram.raw.size() > 3 ? 1 : 0;
        if (telegram.has(Summary::Reply)) {
            ++statistics_.replies;
            noteReply(telegram);
        } else if (telegram.has(Summary::Request)) {
            noteRequest(telegram);
        } else {
            noteToken(telegram);
        }
    }
    previous_ = static_cast<const Summary&>(telegram);
    previousLength_ = telegram.raw.size();
}

void Analyser::noteTime(const Telegram& telegram) {
    constexpr std::int64_t kMostVoters = 10'000;
    if (statistics_.first && statistics_.telegrams < kMostVoters) {
        const Time gap = telegram.time - statistics_.last;
        const auto* fits = std::ranges::find_if(
            kBaudRates, [&](BaudRate rate) { return toDuration(wireTime(previousLength_) - 1_bits, rate) <= gap; });
        if (fits != kBaudRates.end()) {
            ++statistics_.rateVotes[fits - kBaudRates.begin()];
        }
    }
    statistics_.first = statistics_.first.value_or(telegram.time);
    statistics_.last = std::max({statistics_.last, *statistics_.first, telegram.time}); // a clock may be set back
}

void Analyser::noteGarbage(const Telegram& telegram) {
    constexpr std::size_t kMostShown = 16;
    statistics_.illegals.add(telegram.number);
    statistics_.garbageBytes += std::ssize(telegram.raw);
    if (statistics_.firstGarbage.empty()) {
        statistics_.firstGarbage = toBytes(telegram.raw.first(std::min(telegram.raw.size(), kMostShown)));
    }
    ++slice().errors;
    if (telegram.has(Summary::Paired)) {
        statistics_.stations[telegram.source].illegals.add(telegram.number);
        if (cycle_) {
            cycle_->isGarbled = true;
        }
    }
}

void Analyser::endCycle() {
    const auto cycle = std::exchange(cycle_, std::nullopt);
    // If the master does not repeat, it understood the answer that reached us as garbage.
    if (!cycle || cycle->isAnswered || (cycle->isGarbled && cycle->repeats == 0)) {
        return;
    }
    StationRecord& station = statistics_.stations[cycle->station];
    station.unanswered.add(cycle->number);
    station.isSilent = true;
    station.unansweredRepeats += cycle->isGarbled ? 0 : cycle->repeats;
    if (std::exchange(station.isExchanging, false)) {
        station.lost.add(cycle->number);
    }
    timers_[cycle->station].exchange.reset();
    timers_[cycle->station].fed.reset();
}

void Analyser::noteToken(const Telegram& token) {
    endCycle();
    StationRecord& sender = statistics_.stations[token.source];
    const bool isAgain = previous_.service == Service::Token && previous_.source == token.source &&
                         previous_.destination != token.source;
    const std::optional<std::uint8_t> holder = std::exchange(statistics_.tokenHolder, token.destination);
    ++sender.sent;
    sender.isMaster = true;
    sender.successor = token.destination;
    if (isAgain && previous_.destination == token.destination) {
        if (!std::exchange(isRepeatingToken_, true)) {
            statistics_.stations[token.destination].tokensLost.add(token.number);
        }
        return;
    }
    isRepeatingToken_ = false;
    // The sender has claimed the token.
    if (!isAgain && holder && holder != token.source && token.source == token.destination) {
        statistics_.stations[*holder].tokensLost.add(token.number);
        std::ranges::for_each(timers_, [](Timers& timers) { timers.token.reset(); });
    }
    if (const auto before = std::exchange(timers_[token.destination].token, statistics_.last)) {
        statistics_.stations[token.destination].rotation.add(statistics_.last - *before);
    }
}

void Analyser::noteRequest(const Telegram& request) {
    StationRecord& sender = statistics_.stations[request.source];
    StationRecord& station = statistics_.stations[request.destination];
    const bool isRepeat = request.has(Summary::Repeat);
    ++sender.sent;
    sender.isMaster = true;
    statistics_.tokenHolder = statistics_.tokenHolder ? std::optional(request.source) : std::nullopt;
    if (!isRepeat || !cycle_ || cycle_->station != request.destination) {
        endCycle();
    }
    if (request.service == Service::GlobalControl && request.data().size() == 2 &&
        request.destination == kBroadcast.value()) {
        const bool isClear = (request.data()[0] & static_cast<int>(dp::Command::Clear)) != 0;
        const auto before = std::exchange(sender.isInClear, isClear);
        if (isClear && before != true) {
            sender.clears.add(request.number);
        }
        if (isClear && before == false) {
            sender.fallsToClear.add(request.number);
        }
    }
    const auto function = static_cast<fdl::Function>(request.code);
    if (!isSda(function) && !isSrd(function)) {
        return;
    }
    ++station.asked;
    cycle_ = cycle_.value_or(Cycle{request.destination, request.number});
    if (isRepeat) {
        station.repeats.add(request.number);
        station.longestRepeats = std::max(station.longestRepeats, ++cycle_->repeats);
        ++slice().errors;
    } else if (request.has(Summary::FirstContact)) {
        station.syncs.add(request.number);
    }
    if (layerOf(request.service) == Layer::Dp) {
        noteDpRequest(request, station);
    }
}

void Analyser::noteDpRequest(const Telegram& request, StationRecord& slave) {
    Timers& timers = timers_[request.destination];
    const Time now = statistics_.last;
    if (request.service == Service::DataExchange) {
        slave.master = request.source;
        // In Clear, a fail-safe slave is sent no outputs, so the known length is kept.
        slave.outputBytes = request.data().empty() ? slave.outputBytes.value_or(0) : request.data().size();
        if (const auto before = request.has(Summary::Repeat) ? std::nullopt : std::exchange(timers.exchange, now);
            before && slave.isExchanging) {
            slave.cycle.add(now - *before);
            slice().cycle.add(now - *before);
        }
    } else if (request.service == Service::SetExtPrm) {
        keep(slave.extParameters, request);
    } else if (request.service == Service::ChkCfg) {
        keep(slave.configuration, request);
        timers.isStarting = true;
    } else if (const auto prm = request.service == Service::SetPrm ? dp::decodeSetPrm(request.data()) : std::nullopt) {
        if (prm->unlock) {
            slave.isExchanging = false;
            timers = {};
            return;
        }
        if (prm->lock) {
            keep(slave.parameters, request);
            slave.extParameters = {};
            slave.master = request.source;
            timers.isStarting = true;
        }
    }
    if (slave.master == request.source) {
        if (const auto before = std::exchange(timers.fed, now); before && now - *before > slave.longestRequestGap) {
            slave.longestRequestGap = now - *before;
            slave.neglectedAt = request.number;
        }
    }
}

void Analyser::noteReply(const Telegram& reply) {
    if (reply.source == Summary::kNobody) {
        return;
    }
    StationRecord& station = statistics_.stations[reply.source];
    const bool isSecond = !reply.has(Summary::Paired) && (previous_.marks & Summary::Paired) != 0 &&
                          previous_.source == reply.source && previous_.service != Service::Garbage &&
                          !reply.isRefusal();
    ++station.sent;
    station.isSilent = false;
    if (cycle_ && reply.has(Summary::Paired) && !std::exchange(cycle_->isAnswered, true)) {
        ++station.answered;
    }
    if (isSecond) {
        station.doubleAnswers.add(reply.number);
    }
    if (reply.isRefusal()) {
        station.refusals.add(reply.number);
    }
    // A refusal does not name its service. Where its request is missing, a slave that was started refused the exchange.
    if (reply.service == Service::DataExchange ||
        (reply.isRefusal() && reply.service == Service::Unknown && station.master == reply.destination)) {
        noteExchange(reply, station);
    } else if (reply.service == Service::SlaveDiag && reply.data().size() >= dp::Diagnosis::kHeader) {
        noteDiagnosis(reply, station);
    } else if (reply.service == Service::GetCfg && !reply.data().empty()) {
        keep(station.actualConfiguration, reply);
    } else if (reply.service == Service::FdlStatus && reply.raw.size() > 1) {
        station.isMaster = station.isMaster || reply.frame()->control.stationType() != fdl::StationType::Slave;
    }
}

void Analyser::noteExchange(const Telegram& reply, StationRecord& slave) {
    slave.isRefusing = reply.isRefusal();
    slave.isExchanging = !slave.isRefusing;
    if (slave.isRefusing) {
        slave.refusedExchanges.add(reply.number);
        slave.refusal = reply.status();
        return;
    }
    slave.master = reply.destination;
    // A slave without inputs sends one byte when it has a diagnosis.
    if (reply.status() != fdl::Status::DH || reply.data().size() != 1) {
        slave.inputBytes = reply.data().size();
    }
    if (std::exchange(timers_[reply.source].isStarting, false)) {
        slave.acceptedParameters = slave.parameters;
        slave.acceptedExtParameters = slave.extParameters;
        slave.acceptedConfiguration = slave.configuration;
    }
}

void Analyser::noteDiagnosis(const Telegram& reply, StationRecord& slave) {
    using dp::Flag;
    const dp::Diagnosis diagnosis = *dp::decodeDiagnosis(reply.data());
    Timers& timers = timers_[reply.source];
    ++slave.diagnoses;
    keep(slave.diagnosis, reply);
    const bool refuses =
        diagnosis.has(Flag::PrmFault) || diagnosis.has(Flag::CfgFault) || diagnosis.has(Flag::NotSupported);
    if (diagnosis.has(Flag::PrmReq)) {
        slave.isExchanging = false;
    }
    // A fault counts once per start-up. One left over from an earlier start-up is ignored.
    if (refuses && std::exchange(timers.isStarting, false)) {
        slave.refusedStarts.add(reply.number);
        slave.refusingDiagnosis = slave.diagnosis;
        slave.isRefusing = true;
    } else if (!refuses && !diagnosis.has(Flag::PrmReq) && !diagnosis.has(Flag::StationNotReady) &&
               std::exchange(timers.isStarting, false)) {
        slave.acceptedParameters = slave.parameters;
        slave.acceptedExtParameters = slave.extParameters;
        slave.acceptedConfiguration = slave.configuration;
        slave.isRefusing = false;
    }
}

} // namespace bw::capture
