// The start-up, data exchange and diagnosis of DP slaves: see analyser.h.
#include "protocol/capture/analyser.h"
#include "protocol/dp/diagnosis.h"
#include "protocol/dp/parameter_sets.h"
#include "protocol/dp/set_prm.h"

#include <algorithm>

namespace bw::capture {
namespace {

using dp::Flag;

} // namespace

void Analyser::noteBroadcast(const Telegram& request) {
    StationRecord& master = statistics_.stations[request.source];
    if (request.service == Service::BusParameters) {
        statistics_.announced = dp::decodeBusBroadcast(request.data(), Address(request.source));
        statistics_.rate = statistics_.rate.value_or(statistics_.announced->rate);
    } else if (request.service == Service::GlobalControl && request.data().size() == 2) {
        const bool isClear = (request.data()[0] & static_cast<int>(dp::Command::Clear)) != 0;
        const auto before = std::exchange(master.isInClear, isClear);
        if (isClear) {
            master.clears.begin(now_);
            tracks_[request.source].startedInClear = tracks_[request.source].startedInClear || !before;
        } else if (std::exchange(tracks_[request.source].startedInClear, false)) {
            master.clears = {}; // Every master passes through Clear on its way to Operate.
        } else {
            master.clears.end(now_.time);
        }
    }
}

void Analyser::noteDpRequest(const Telegram& request) {
    StationRecord& slave = statistics_.stations[request.destination];
    Track& track = tracks_[request.destination];
    const bool isRepeat = request.has(Summary::Repeat);
    const bool restarts = request.service == Service::SetPrm ||
                          (request.service == Service::SlaveDiag && request.has(Summary::FirstContact));
    if (restarts && !isRepeat && slave.isExchanging && slave.master == request.source) {
        if (track.silentTries > 0) { // Its master has not heard an answer either.
            beginOutage(request.destination);
        } else if (request.service == Service::SlaveDiag && lastGarbage_.number > slave.lastHeard.number) {
            track.excuse = track.excuse ? track.excuse : &statistics_.illegals;
            leaveExchange(request.destination);
        }
    }
    if (request.service == Service::DataExchange) {
        slave.master = request.source;
        if (!request.has(Summary::Routine)) {
            slave.outputs.keep(request);
        }
        // In Clear, a fail-safe slave is sent no outputs, so the known length is kept.
        slave.outputBytes = request.data().empty() ? slave.outputBytes.value_or(0) : request.data().size();
        if (const auto before = isRepeat ? std::nullopt : std::exchange(track.exchange, now_.time);
            before && slave.isExchanging) {
            slave.cycle.add(now_.time - *before);
            slice().cycle.add(now_.time - *before);
        }
    } else if (request.service == Service::SetExtPrm) {
        slave.extParameters.keep(request);
    } else if (request.service == Service::ChkCfg) {
        slave.configuration.keep(request);
        track.isStarting = true;
    } else if (const auto prm = request.service == Service::SetPrm ? dp::decodeSetPrm(request.data()) : std::nullopt) {
        if (prm->unlock) {
            slave.isExchanging = track.isStarting = false;
            track.fed = track.exchange = std::nullopt;
            return;
        }
        if (prm->lock && !isRepeat) {
            noteNewStart(request.destination);
        }
        if (prm->lock) {
            slave.parameters.keep(request);
            slave.extParameters = {};
            slave.master = request.source;
            track.isStarting = true;
        }
    }
    // Only a slave that has been started has a watchdog running.
    if (slave.master == request.source && now_.time >= blindUntil_) {
        if (const auto before = std::exchange(track.fed, now_.time);
            before && (slave.isExchanging || track.isStarting || request.service == Service::DataExchange)) {
            slave.requestGaps.add(now_.time - *before, now_);
        }
    }
}

void Analyser::noteNewStart(std::uint8_t address) {
    StationRecord& slave = statistics_.stations[address];
    Track& track = tracks_[address];
    if (track.isStarting && !slave.isExchanging && !slave.refusedStarts.isOpen &&
        slave.lastHeard.number > slave.parameters.number) {
        slave.lapsedStarts.add(now_);
        slave.lapsedStarts.isOpen = true;
    }
    if (std::exchange(track.isExcuseSpent, false)) {
        track.excuse = nullptr;
    }
}

void Analyser::noteDpReply(const Telegram& reply) {
    StationRecord& slave = statistics_.stations[reply.source];
    // A refusal does not name its service. Where its request is missing, a slave that was started refused the exchange.
    if (reply.service == Service::DataExchange ||
        (reply.isRefusal() && reply.service == Service::Unknown && slave.master == reply.destination)) {
        noteExchange(reply);
    } else if (reply.service == Service::SlaveDiag && reply.data().size() >= dp::Diagnosis::kHeader) {
        noteDiagnosis(reply);
    } else if (reply.service == Service::GetCfg && !reply.data().empty()) {
        slave.actualConfiguration.keep(reply);
    }
}

bool Analyser::leaveExchange(std::uint8_t address) {
    Track& track = tracks_[address];
    if (std::exchange(statistics_.stations[address].isExchanging, false) && track.excuse) {
        track.excuse->affected.set(address);
    }
    track.exchanges = 0;
    return track.excuse != nullptr;
}

void Analyser::noteExchange(const Telegram& reply) {
    // Some slaves answer a few times although they have refused their configuration.
    constexpr int kConvincing = 20;
    // The first answer after a disturbance may be one that had been waiting.
    constexpr int kUndisturbed = 2;
    StationRecord& slave = statistics_.stations[reply.source];
    Track& track = tracks_[reply.source];
    if (reply.isRefusal()) {
        const bool isExcused = leaveExchange(reply.source) && reply.status() == fdl::Status::RS;
        track.isExcuseSpent = isExcused;
        if (!isExcused && !slave.refusedStarts.isOpen) {
            slave.refusedExchanges.add(now_);
            slave.refusedExchanges.isOpen = true;
            slave.refusal = reply.status();
        }
        return;
    }
    slave.master = reply.destination == kBroadcast.value() ? slave.master : reply.destination;
    // A slave without inputs sends one byte when it has a diagnosis.
    if (reply.status() != fdl::Status::DH || reply.data().size() != 1) {
        slave.inputBytes = reply.data().size();
        if (!reply.has(Summary::Routine) || !slave.inputs) {
            slave.inputs.keep(reply);
        }
    }
    track.exchanges = std::min(track.exchanges + 1, kConvincing);
    track.excuse = track.exchanges >= kUndisturbed ? nullptr : track.excuse;
    if (slave.refusedStarts.isOpen && track.exchanges < kConvincing) {
        return;
    }
    slave.isExchanging = true;
    slave.refusedExchanges.end(now_.time);
    if (track.isStarting || slave.refusedStarts.isOpen) {
        noteStarted(reply.source);
    }
}

void Analyser::noteStarted(std::uint8_t address) {
    StationRecord& slave = statistics_.stations[address];
    tracks_[address].isStarting = false;
    slave.acceptedParameters = slave.parameters;
    slave.acceptedExtParameters = slave.extParameters;
    slave.acceptedConfiguration = slave.configuration;
    slave.refusedStarts.end(now_.time);
    slave.lapsedStarts.end(now_.time);
}

void Analyser::noteDiagnosis(const Telegram& reply) {
    // A slave often sets Stat_Diag for a moment after its start.
    constexpr int kLastingStatic = 4;
    StationRecord& slave = statistics_.stations[reply.source];
    Track& track = tracks_[reply.source];
    const dp::Diagnosis diagnosis = *dp::decodeDiagnosis(reply.data());
    const bool isNew =
        slave.diagnosis.number < track.silentSince.number || !std::ranges::equal(slave.diagnosis.data, reply.data());
    ++slave.diagnoses;
    slave.diagnosis.keep(reply);
    const bool refuses =
        diagnosis.has(Flag::PrmFault) || diagnosis.has(Flag::CfgFault) || diagnosis.has(Flag::NotSupported);
    if (diagnosis.has(Flag::PrmReq)) {
        leaveExchange(reply.source);
    }
    // A fault counts once per start-up. One left over from an earlier start-up is ignored.
    if (refuses && std::exchange(track.isStarting, false)) {
        slave.refusedStarts.add(now_);
        slave.refusedStarts.isOpen = true;
        slave.refusedExchanges.end(now_.time);
        slave.lapsedStarts = {};
        slave.refusingDiagnosis = slave.diagnosis;
        slave.isExchanging = false;
        track.exchanges = 0;
    } else if (!refuses && track.isStarting && !diagnosis.has(Flag::PrmReq) && !diagnosis.has(Flag::StationNotReady)) {
        noteStarted(reply.source);
    }
    if (!diagnosis.has(Flag::StatDiag)) {
        track.staticRun = 0;
        slave.staticDiagnosis.end(now_.time);
        if (!slave.isExchanging && slave.staticDiagnosis.count == 1 && slave.cycle.count == 0) {
            slave.staticDiagnosis = {}; // It was only slow to start.
        }
    } else if (++track.staticRun == 1) {
        track.staticSince = now_;
    } else if (track.staticRun >= kLastingStatic) {
        slave.staticDiagnosis.begin(track.staticSince);
    }
    if (isNew) {
        noteBlocks(reply);
    }
}

void Analyser::noteBlocks(const Telegram& reply) {
    constexpr std::size_t kMostBlocks = 128;
    std::vector<ReportedBlock>& known = statistics_.stations[reply.source].blocks;
    const dp::Diagnosis diagnosis = *dp::decodeDiagnosis(reply.data());
    const bool isFault = diagnosis.has(Flag::ExtDiag);
    std::vector<ByteView> blocks = dp::splitBlocks(diagnosis.extended);
    if (isFault || diagnosis.has(Flag::ExtDiagOverflow)) {
        blocks.emplace_back();
    }
    const auto isSame = [&](const ReportedBlock& old, ByteView block) {
        return old.isFault == isFault && std::ranges::equal(old.block, block);
    };
    for (ReportedBlock& old : known) {
        if (std::ranges::none_of(blocks, std::bind_front(isSame, std::cref(old)))) {
            old.evidence.end(now_.time);
        }
    }
    for (const ByteView block : blocks) {
        auto entry = std::ranges::find_if(known, [&](const ReportedBlock& old) { return isSame(old, block); });
        if (entry == known.end()) {
            const auto over =
                std::ranges::find_if(known, [](const ReportedBlock& old) { return !old.evidence.isOpen; });
            if (known.size() >= kMostBlocks && over != known.end()) {
                known.erase(over);
            }
            entry = known.insert(known.end(), {toBytes(block), isFault});
        }
        entry->diagnosis = toBytes(reply.data());
        entry->evidence.begin(now_);
    }
}

} // namespace bw::capture
