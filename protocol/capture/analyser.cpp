#include "protocol/capture/analyser.h"

#include <algorithm>
#include <span>
#include <utility>

namespace bw::capture {
namespace {

using namespace std::chrono_literals;

/// A shorter gap may be the doing of a USB adapter, or of a PC as master.
constexpr Time kShortestPause = 100ms;

/// Garbage raises the level by one, and a frame with a checksum lowers it.
constexpr int kHighestGarbageLevel = 6;

/// Whom a damaged request was probably meant for.
std::optional<std::uint8_t> addresseeOf(ByteView raw) {
    constexpr std::size_t kShortestFrame = 6;
    if (raw.size() < kShortestFrame) {
        return std::nullopt;
    }
    return raw[raw[0] == static_cast<std::uint8_t>(fdl::Kind::Sd2) ? 4 : 1] & kBroadcast.value();
}

/// Whether a damaged answer is longer than its header says, or than the slave's inputs are.
bool isOverlong(ByteView raw, Service service, std::optional<std::size_t> inputBytes) {
    if (service == Service::DataExchange && inputBytes) {
        return raw.size() > fdl::frameLength(*inputBytes);
    }
    return raw.size() > 3 && raw[0] == static_cast<std::uint8_t>(fdl::Kind::Sd2) && raw[1] == raw[2] &&
           raw.size() > raw[1] + fdl::kAroundSd2Body;
}

} // namespace

// As one function, it keeps in registers what the steps hand to each other. That saves a third of its time.
[[gnu::flatten]] Telegram Analyser::note(const Packet& packet) {
    Telegram telegram = decoder_.next(packet, statistics_.wire);

    if (telegram.has(Summary::AfterHole)) {
        beginHole();
    }
    if (isAfterHole_) {
        telegram.marks =
            telegram.number > 1 ? telegram.marks | Summary::AfterHole : telegram.marks & ~Summary::AfterHole;
    }
    noteTime(telegram);
    ++statistics_.telegrams;
    statistics_.bytes += std::ssize(telegram.raw);
    if (telegram.isGlitch() && !masters_.empty() && !isAmidGarbage()) {
        ++statistics_.glitches;
        return telegram;
    }

    if (cycle_ && previousEnd_ && cycle_->start.number + 1 == telegram.number) {
        cycle_->wait = now_.time - *previousEnd_;
    }
    if (telegram.isValid()) {
        noteFrame(telegram);
    } else {
        noteGarbage(telegram);
    }
    measure(telegram, packet.length);
    events_.publish(Received{now_, telegram});
    if (std::exchange(hasLostStation_, false)) {
        telegram.marks |= Summary::Lost;
    }
    previous_ = static_cast<const Summary&>(telegram);
    previousLength_ = telegram.raw.size();
    return telegram;
}

void Analyser::noteFrame(const Telegram& telegram) {
    constexpr std::size_t kMostConversations = 1024;

    const bool hasChecksum = telegram.raw.size() > 3;
    if (hasChecksum) {
        ++statistics_.checkedFrames;
        garbageLevel_ = std::max(garbageLevel_ - 1, 0);
    } else if (isAmidGarbage() && previous_.service == Service::Garbage) {
        return;
    }
    if (telegram.number == 2 && statistics_.isTimed) {
        statistics_.illegals = 0;
        statistics_.firstIllegals.clear();
    }

    if (telegram.has(Summary::Reply)) {
        noteReply(telegram);
    } else if (telegram.has(Summary::Request)) {
        noteRequest(telegram);
    } else {
        noteToken(telegram);
    }
    if (!Ends::mayBeOf(telegram)) {
        return;
    }
    auto& conversations = statistics_.conversations;
    if (const auto ends = Ends::of(telegram);
        ends && (conversations.size() < kMostConversations || conversations.contains(*ends))) {
        conversations[*ends].note(telegram, *ends);
    }
}

bool Analyser::isAmidGarbage() const {
    return garbageLevel_ > kHighestGarbageLevel / 2;
}

Time Analyser::steadyTimeOf(Time stamp) {
    constexpr Time kLeastStep = 1s; // Stamps that are a little out of order are no new clock.
    const Time behind = now_.time - (stamp + setBack_);
    if (behind > kLeastStep) {
        setBack_ += behind;
        events_.publish(ClockSetBack{now_.time, behind});
    }
    return std::max(stamp + setBack_, now_.time);
}

void Analyser::advanceTo(Moment moment) {
    now_ = moment;
    statistics_.now = moment.time;
    if (moment.time >= nextTick_) {
        nextTick_ = moment.time + Tick::kInterval;
        events_.publish(Tick{now_});
    }
}

void Analyser::noteTime(const Telegram& telegram) {
    // Without stamps, time is counted as on a slow bus, so that what lies far apart in a file stays apart.
    constexpr Time kUntimedCharacter = 100us;
    constexpr std::int64_t kMostVoters = 10'000;

    const Time time = statistics_.isTimed ? steadyTimeOf(telegram.time)
                                          : now_.time + kUntimedCharacter * static_cast<int>(previousLength_);
    if (lastTelegram_.number > 0 && !isAfterHole_) {
        const Time gap = time - lastTelegram_.time;
        if (telegram.number < kMostVoters && statistics_.isTimed) {
            voteForRate(gap);
        }
        if (gap > kShortestPause) {
            events_.publish(Pause{lastTelegram_, time, true});
        }
    }
    // Only a live bus shows that a long gap was silent. In a file, it may be a hole that nobody has marked.
    if (std::exchange(isAfterHole_, false) || time - now_.time > 1s) {
        statistics_.lastHole = time;
    }
    statistics_.first = statistics_.first.value_or(time);
    statistics_.last = time;
    lastTelegram_.number = telegram.number;
    lastTelegram_.time = time;
    advanceTo({telegram.number, time});
}

void Analyser::voteForRate(Time gap) {
    const std::span rates(kBaudRates);
    const auto fits = std::ranges::find_if(rates, [&](BaudRate rate) {
        return isDpRate(rate) && toDuration(wireTime(previousLength_) - 1_bits, rate) <= gap;
    });
    statistics_.hasFineStamps = statistics_.hasFineStamps || gap % 1ms != 0ms;
    if (fits != rates.end()) {
        ++statistics_.rateVotes[fits - rates.begin()];
    }
}

void Analyser::noteSilenceUntil(Time stamp) {
    const Time time = steadyTimeOf(stamp);
    if (time < nextTick_) {
        return;
    }
    if (lastTelegram_.number > 0 && time - std::max(lastTelegram_.time, blindUntil_) > kShortestPause) {
        events_.publish(Pause{lastTelegram_, time, false});
    }
    advanceTo({now_.number, time});
}

void Analyser::noteStall(Time from, Time until) {
    constexpr Time kCatchingUp = 50ms;
    const Time end = steadyTimeOf(until);
    events_.publish(Stall{{now_.number, end - (until - from)}, end});
    noteHole();
    blindUntil_ = statistics_.lastHole = end + kCatchingUp;
}

void Analyser::noteHole() {
    decoder_.forgetRequest();
    beginHole();
}

void Analyser::beginHole() {
    constexpr int kFirstContactsInVain = 3;
    // Only a request that was answered is known to have ended. But a master that begins afresh again and again has had
    // no answer.
    if (cycle_ && cycle_->answers > 0) {
        endCycle();
    } else if (cycle_ && tracks_[cycle_->station].firstContacts >= kFirstContactsInVain &&
               statistics_.stations[cycle_->station].hasExchanged) {
        tracks_[cycle_->station].silentSince = tracks_[cycle_->station].firstContactSince;
        beginSilence(cycle_->station);
    }
    cycle_.reset();
    pass_.reset();
    previousEnd_.reset();
    lastSender_.reset();
    statistics_.tokenHolder.reset();
    previous_ = {};
    garbageLevel_ = 0;
    isAfterHole_ = true;
    if (lastTelegram_.number == 0) {
        return;
    }
    ++statistics_.holes;
    for (const std::uint8_t master : masters_) {
        tracks_[master].lastToken.reset();
        tracks_[master].skips = 0;
    }
    events_.publish(Hole{now_});
}

void Analyser::finish() {
    if (cycle_ && cycle_->answers > 0) {
        endCycle();
    }
    events_.publish(Finish{now_});
}

void Analyser::measure(const Telegram& telegram, Time measuredLength) {
    // The guess at the rate soon settles, so it is asked for less and less often.
    const auto count = static_cast<std::uint64_t>(telegram.number);
    const bool mayHaveChanged = count < 64 || (count & (count - 1)) == 0 || telegram.service == Service::BusParameters;
    if (mayHaveChanged && measuringRate_ != statistics_.likelyRate()) [[unlikely]] {
        measuringRate_ = statistics_.likelyRate();
        previousEnd_.reset();
        for (StationRecord& station : statistics_.stations) {
            station.counters.response = station.counters.idle = {};
        }
        for (std::size_t length = 0; measuringRate_ && length < wireTimes_.size(); ++length) {
            wireTimes_[length] = toDuration(wireTime(length), *measuringRate_);
        }
    }
    if (!measuringRate_ || !telegram.isValid() || !statistics_.isTimed) {
        previousEnd_.reset();
        return;
    }

    if (previousEnd_ && (telegram.has(Summary::Paired) || telegram.has(Summary::Request))) {
        StationCounters& counters = statistics_.stations[telegram.source].counters;
        const bool isAnswer = telegram.has(Summary::Paired);
        const Time gap = now_.time - *previousEnd_;
        (isAnswer ? counters.response : counters.idle).add(gap);
        events_.publish(Timing{now_, isAnswer ? Timing::Kind::Response : Timing::Kind::Idle, telegram.source, gap});
    }
    const Time end = now_.time + (measuredLength > Time() ? measuredLength : wireTimes_[telegram.raw.size()]);
    previousEnd_ = end;
    if (cycle_ && telegram.has(Summary::Request) && !telegram.has(Summary::Repeat)) {
        tracks_[cycle_->station].unanswered = {telegram.number, end};
    }
}

void Analyser::noteGarbage(const Telegram& telegram) {
    constexpr std::size_t kMostShown = 16;
    constexpr std::size_t kMostNumbered = 8;

    lastGarbage_ = now_;
    garbageLevel_ = std::min(garbageLevel_ + 1, kHighestGarbageLevel);
    if (now_.time < blindUntil_) {
        return;
    }
    if (statistics_.illegals++ == 0) {
        statistics_.firstGarbage = toBytes(telegram.raw.first(std::min(telegram.raw.size(), kMostShown)));
    }
    if (statistics_.firstIllegals.size() < kMostNumbered) {
        statistics_.firstIllegals.push_back(telegram.number);
    }
    ++slice().errors;

    int inRow = 0;
    if (telegram.has(Summary::Paired)) {
        ++statistics_.stations[telegram.source].counters.illegals;
        inRow = ++tracks_[telegram.source].garbledInRow;
    }
    const auto slave = addresseeOf(telegram.raw);
    const bool isForSlave = slave && statistics_.stations[*slave].isExchanging;
    if (isForSlave && !telegram.has(Summary::Paired)) {
        statistics_.stations[*slave].lastPolled = now_.time;
        tracks_[*slave].hasDamagedPoll = true;
    }
    if (cycle_ && cycle_->answers == 0) {
        cycle_->isDisturbed = true;
        cycle_->endsInCollision =
            cycle_->endsInCollision || (!telegram.has(Summary::Paired) && cycle_->garbledTries == 0);
        if (telegram.has(Summary::Paired) && telegram.source == cycle_->station) {
            --cycle_->silentTries;
            ++cycle_->garbledTries;
            // One that begins like the next request holds that request too.
            cycle_->hasOverlongAnswer =
                cycle_->hasOverlongAnswer || isForSlave ||
                isOverlong(telegram.raw, cycle_->service, statistics_.stations[cycle_->station].inputBytes);
            if (statistics_.stations[cycle_->station].master == cycle_->master) {
                notePoll(cycle_->station, Answer::Damaged); // It has heard the request, whoever hears its answer.
            }
        }
    }
    // The first packet may be the tail of a telegram that was under way.
    if (telegram.number > 1 || !statistics_.isTimed) {
        const bool isTail = telegram.raw.size() < 3 && previous_.service != Service::Garbage &&
                            (previous_.marks & Summary::Paired) != 0;
        events_.publish(Damage{now_, telegram.raw, inRow, isTail ? std::optional(previous_.source) : std::nullopt});
    }
}

} // namespace bw::capture
