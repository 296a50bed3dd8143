#include "protocol/capture/analyser.h"

#include <algorithm>
#include <bit>
#include <span>

namespace bw::capture {
namespace {

using namespace std::chrono_literals;

/// A shorter gap may be the doing of a USB adapter, or of a PC as master.
constexpr Time kShortestPause = 100ms;

} // namespace

Telegram Analyser::note(const Packet& packet) {
    Telegram telegram = decoder_.next(packet, statistics_.wire);
    noteTime(telegram);
    ++statistics_.telegrams;
    statistics_.bytes += std::ssize(telegram.raw);
    if (telegram.isGlitch() && statistics_.checkedFrames > 0) {
        ++statistics_.glitches;
        return telegram;
    }
    if (!telegram.isValid()) {
        noteGarbage(telegram);
    } else {
        if (statistics_.telegrams == 2 && statistics_.illegals) {
            statistics_.startsMidFrame = true;
        }
        statistics_.checkedFrames += telegram.raw.size() > 3 ? 1 : 0;
        statistics_.pauses.end(now_.time);
        if (telegram.has(Summary::Reply)) {
            ++statistics_.replies;
            noteReply(telegram);
        } else if (telegram.has(Summary::Request)) {
            noteRequest(telegram);
        } else {
            noteToken(telegram);
        }
        constexpr std::size_t kMostConversations = 1024;
        if (const auto ends = Ends::of(telegram); ends && (statistics_.conversations.size() < kMostConversations ||
                                                           statistics_.conversations.contains(*ends))) {
            statistics_.conversations[*ends].note(telegram, *ends);
        }
    }
    measure(telegram, packet);
    telegram.marks |= std::exchange(hasLostStation_, false) ? Summary::Lost : 0;
    previous_ = static_cast<const Summary&>(telegram);
    previousLength_ = telegram.raw.size();
    return telegram;
}

void Analyser::noteTime(const Telegram& telegram) {
    constexpr std::int64_t kMostVoters = 10'000;
    const Time gap = statistics_.first ? telegram.time - statistics_.last : Time();
    if (statistics_.first && statistics_.telegrams < kMostVoters) {
        const std::span rates(kBaudRates);
        const auto fits = std::ranges::find_if(rates, [&](BaudRate rate) {
            return isDpRate(rate) && toDuration(wireTime(previousLength_) - 1_bits, rate) <= gap;
        });
        statistics_.hasFineStamps = statistics_.hasFineStamps || gap % 1ms != 0ms;
        if (fits != rates.end()) {
            ++statistics_.rateVotes[fits - rates.begin()];
        }
    }
    if (gap > kShortestPause && !isAfterBreak_) {
        noteGap(gap);
    }
    isAfterBreak_ = false;
    statistics_.first = statistics_.first.value_or(telegram.time);
    statistics_.last = std::max({statistics_.last, *statistics_.first, telegram.time}); // a clock may be set back
    now_ = {telegram.number, statistics_.last};
}

void Analyser::noteGap(Time gap) {
    constexpr int kCyclesInPause = 4;
    std::optional<Time> slowest;
    for (const StationRecord& slave : statistics_.stations) {
        if (slave.isExchanging && slave.cycle.count > 0) {
            slowest = std::max(slowest.value_or(Time()), slave.cycle.mean());
        }
    }
    if (slowest && gap > *slowest * kCyclesInPause && !statistics_.pauses.isOpen) {
        statistics_.pauses.begin(now_);
        excuse(statistics_.pauses);
        cycle_.reset();
    }
}

void Analyser::noteSilenceUntil(Time time) {
    constexpr Time kWithSlaves = 1s;
    constexpr Time kWithoutSlaves = 5s; // A master may wait for seconds before it claims a lost token.
    const Time gap = time - std::max(statistics_.last, blindUntil_);
    if (statistics_.checkedFrames == 0 || statistics_.pauses.isOpen || isAfterBreak_ || gap <= kWithSlaves) {
        return;
    }
    noteGap(gap);
    if (gap > kWithoutSlaves) {
        statistics_.pauses.begin(now_);
    }
    statistics_.hasSeenSilence = statistics_.pauses.isOpen;
}

void Analyser::noteStall(Time from, Time until) {
    constexpr Time kCatchingUp = 50ms;
    statistics_.stalls.begin({now_.number, from});
    statistics_.stalls.end(until);
    excuse(statistics_.stalls);
    noteBreak();
    blindUntil_ = until + kCatchingUp;
}

void Analyser::noteBreak() {
    cycle_.reset();
    pass_.reset();
    previousEnd_.reset();
    statistics_.tokenHolder.reset();
    isAfterBreak_ = true;
    for (Track& track : tracks_) {
        track.exchange = track.fed = track.token = std::nullopt;
    }
}

void Analyser::measure(const Telegram& telegram, const Packet& packet) {
    // The guess at the rate soon settles, so it is asked for less and less often.
    const auto count = static_cast<std::uint64_t>(statistics_.telegrams);
    const bool mayHaveChanged = count < 64 || std::has_single_bit(count) || telegram.service == Service::BusParameters;
    if (mayHaveChanged && std::exchange(measuringRate_, statistics_.likelyRate()) != measuringRate_) {
        previousEnd_.reset();
        std::ranges::for_each(statistics_.stations, [](StationRecord& it) { it.response = it.idle = {}; });
    }
    if (!measuringRate_ || !telegram.isValid()) {
        previousEnd_.reset();
        return;
    }
    if (previousEnd_ && telegram.has(Summary::Paired)) {
        statistics_.stations[telegram.source].response.add(telegram.time - *previousEnd_, now_);
    } else if (previousEnd_ && telegram.has(Summary::Request)) {
        statistics_.stations[telegram.source].idle.add(telegram.time - *previousEnd_, now_);
    }
    previousEnd_ =
        telegram.time +
        (packet.length > Time() ? packet.length : toDuration(wireTime(telegram.raw.size()), *measuringRate_));
}

void Analyser::noteGarbage(const Telegram& telegram) {
    constexpr std::size_t kMostShown = 16;
    lastGarbage_ = now_;
    if (now_.time < blindUntil_) {
        return;
    }
    statistics_.illegals.add(now_);
    statistics_.garbageBytes += std::ssize(telegram.raw);
    if (statistics_.firstGarbage.empty()) {
        statistics_.firstGarbage = toBytes(telegram.raw.first(std::min(telegram.raw.size(), kMostShown)));
    }
    ++slice().errors;
    if (telegram.has(Summary::Paired)) {
        noteGarbledAnswer(telegram);
    }
}

void Analyser::excuse(Evidence& cause, std::optional<std::uint8_t> master) {
    for (std::size_t address = 0; address < tracks_.size(); ++address) {
        const StationRecord& slave = statistics_.stations[address];
        Track& track = tracks_[address];
        if (!slave.master || slave.master != master.value_or(*slave.master)) {
            continue;
        }
        // Whatever happens while its master is out of the ring, that absence remains the cause.
        StationRecord& owner = statistics_.stations[*slave.master];
        track.excuse = owner.away.isOpen ? &owner.away : &cause;
        track.isExcuseSpent = false;
        track.exchanges = 0;
        track.fed = track.exchange = std::nullopt;
    }
}

} // namespace bw::capture
