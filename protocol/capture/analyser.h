#pragma once

#include "protocol/capture/decoder.h"
#include "protocol/capture/statistics.h"

namespace bw::capture {

/// Follows the traffic telegram by telegram, as a master and its slaves would. It keeps the statistics, and publishes
/// what happens as events.
///
/// Time and garbage are in analyser.cpp, requests and answers in analyser_cycles.cpp, the token in analyser_ring.cpp,
/// and DP in analyser_slaves.cpp.
class Analyser {
public:
    Analyser() = default;
    Analyser(const Analyser&) = delete;
    Analyser& operator=(const Analyser&) = delete;
    ~Analyser() = default;

    Events& events() { return events_; }
    const Statistics& statistics() const { return statistics_; }
    Source& source() { return statistics_; }
    void restartCounting() { statistics_.restartCounting(); }
    Moment now() const { return now_; }

    /// The telegram points into the packet.
    Telegram note(const Packet& packet);
    /// Notes that a live bus has been silent since the last packet.
    void noteSilenceUntil(Time stamp);
    /// Notes that our own computer stood still. What it heard of that time may be incomplete, and its stamps are wrong.
    void noteStall(Time from, Time until);
    /// Notes that what comes next does not follow on from the last packet, as when the adapter was unplugged.
    void noteHole();
    void finish();

private:
    /// What is remembered of a station only to understand the next telegrams.
    struct Track {
        Moment silentSince{};
        int silentTries = 0;
        int firstContacts = 0; ///< since it was last heard
        Moment firstContactSince{};
        int silentCycles = 0;
        Service silentAt{};
        bool answersOthers = false; ///< It has answered since it last ignored `silentAt`, but not that service.
        int garbledInRow = 0;
        bool hasDamagedPoll = false;  ///< since it was last heard
        fdl::FrameCount frameCount{}; ///< This and `holesAtLastRequest` are followed only once there are holes.
        std::int64_t holesAtLastRequest = 0;
        Moment unanswered{}; ///< The request that it has not answered, and when that ended. Number 0 stands for none.
        std::optional<LateAnswer> lateAnswer{};
        std::optional<Moment> givenUp{}; ///< Whether that was for damage shows only when it answers again.

        std::optional<Time> lastExchange{};
        int cyclesAveraged = 0; ///< in its usual cycle
        Moment lastPoll{};      ///< Each request from its master restarts its watchdog. Number 0 stands for none.
        std::int64_t holesAtLastPoll = 0;
        PollGap longestGap{};
        int pollsSinceLongest = 0;
        bool isStarting = false; ///< It was sent Set_Prm or Chk_Cfg, and has not yet accepted or refused it.
        std::int64_t exchanges = 0;
        std::size_t outputBytes = 0;
        bool hasNewOutputs = false;

        std::optional<Time> lastToken{};
        Moment lastTurn{};
        int skips = 0;
        int passes = 0;
        int offers = 0; ///< How often it has said that it is ready for the ring.
        bool wantsToken = false;
    };

    /// A token has no checksum, so it counts only once the next telegram fits it.
    struct Pass {
        std::uint8_t from;
        std::uint8_t to;
        Moment at;
    };

    enum class Answer : std::uint8_t { Whole, Damaged };

    Time steadyTimeOf(Time stamp);
    void advanceTo(Moment moment);
    void noteTime(const Telegram& telegram);
    void voteForRate(Time gap);
    void beginHole();
    void measure(const Telegram& telegram, Time measuredLength);
    void noteGarbage(const Telegram& telegram);
    void noteFrame(const Telegram& telegram);
    /// Amid much garbage, some of it looks like a telegram by chance.
    bool isAmidGarbage() const;
    Timeline::Slice& slice() { return statistics_.timeline.at(statistics_.duration()); }

    void noteRequest(const Telegram& request);
    void inferMissedAnswer(const Telegram& request);
    void noteReply(const Telegram& reply);
    void noteSignOfLife(std::uint8_t address, Service service);
    void endCycle();
    void noteSilence(const Cycle& cycle);
    void beginSilence(std::uint8_t address);

    void noteToken(const Telegram& token);
    void noteSender(std::uint8_t master);
    void noteTurn(std::uint8_t master);
    void notePass(const Pass& pass);
    void noteClaim(std::uint8_t claimer);
    void noteSilentClaim(std::uint8_t sender);
    void noteSkip(std::uint8_t master, std::uint8_t by);
    void noteStatus(const Telegram& reply);
    void noteMaster(std::uint8_t address);

    void noteBroadcast(const Telegram& request);
    void noteDpRequest(const Telegram& request);
    void noteExchangeRequest(const Telegram& request);
    void noteSetPrm(const Telegram& request);
    void noteEndOfPolling(const Telegram& request);
    void notePoll(std::uint8_t address, Answer answer);
    void noteDpReply(const Telegram& reply);
    void noteExchange(const Telegram& reply);
    void noteDiagnosis(const Telegram& reply);
    void endStartUp(std::uint8_t address, StartUp::Outcome outcome);
    void leaveExchange(std::uint8_t address, LeftExchange::Reason reason, fdl::Status refusal = fdl::Status::OK);

    Decoder decoder_;
    Statistics statistics_;
    Events events_;
    std::array<Track, Address::kCount> tracks_;

    Moment now_;
    Moment lastTelegram_;
    Time nextTick_{};
    Time setBack_{};                ///< by how much the clock of the stamps has been set back in all
    Time blindUntil_ = Time::min(); ///< Damage and silence before this time may be our own doing.
    bool isAfterHole_ = false;
    bool hasLostStation_ = false;

    Summary previous_;
    std::size_t previousLength_ = 0;
    std::optional<Time> previousEnd_;
    std::optional<BaudRate> measuringRate_;
    std::array<Time, fdl::kMaxFrameLength + 1> wireTimes_{}; ///< at that rate, by length
    Moment lastGarbage_;
    int garbageLevel_ = 0;

    std::optional<Cycle> cycle_;
    std::int64_t lastAnswer_ = 0; ///< the number of the last that came in its turn
    bool wasUnanswered_ = false;  ///< the cycle before

    std::vector<std::uint8_t> masters_;
    std::optional<Pass> pass_;
    std::optional<std::uint8_t> holderBeforePass_;
    std::optional<std::uint8_t> lastSender_;
    bool isTokenDisturbed_ = false;
};

} // namespace bw::capture
