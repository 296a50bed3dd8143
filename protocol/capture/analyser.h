#pragma once

#include "protocol/capture/decoder.h"
#include "protocol/capture/statistics.h"

namespace bw::capture {

/// Follows the traffic telegram by telegram, as a master and its slaves would, and keeps the statistics.
///
/// It books each event under its cause: a slave that has to be restarted after a pause on the bus counts for that
/// pause, and not as a fault of its own. Time and garbage are in analyser.cpp, requests and answers in
/// analyser_cycles.cpp, the token in analyser_ring.cpp, and DP in analyser_slaves.cpp.
class Analyser {
public:
    Analyser() = default;
    Analyser(const Analyser&) = delete;
    Analyser& operator=(const Analyser&) = delete;
    ~Analyser() = default;

    /// The telegram points into the packet.
    Telegram note(const Packet& packet);
    /// Notes that a live bus has been silent since the last packet.
    void noteSilenceUntil(Time time);
    /// Notes that our own computer stood still. What it heard of that time may be incomplete, and its stamps are wrong.
    void noteStall(Time from, Time until);
    /// Notes that what comes next does not follow on from the last packet, as when the adapter was unplugged.
    void noteBreak();

    const Statistics& statistics() const { return statistics_; }
    Statistics& statistics() { return statistics_; }

private:
    /// A request with its repeats.
    struct Cycle {
        std::uint8_t station;
        Service service;
        bool isCounted; ///< an SDA or SRD
        Moment start;
        Moment latest = start;
        int repeats = 0;
        int silentTries = 1;
        int answers = 0;
    };

    /// What is remembered of a station only to judge the next telegrams.
    struct Track {
        Moment silentSince{};
        int silentTries = 0;
        int silentCycles = 0;
        Service silentAt{};
        bool answersOthers = false; ///< It has answered since it last ignored `silentAt`, but not that service.
        Moment garbledSince{};
        int garbledRun = 0;
        int doubledRun = 0;

        std::optional<Time> exchange{};
        std::optional<Time> fed{};  ///< When its master last sent it a request, which restarts its watchdog.
        bool isStarting = false;    ///< It was sent Set_Prm or Chk_Cfg, and has not yet accepted or refused it.
        int exchanges = 0;          ///< in a row, since it last refused or was disturbed
        Evidence* excuse = nullptr; ///< What is to blame if it leaves data exchange now.
        bool isExcuseSpent = false; ///< It covers one restart.
        Moment staticSince{};
        int staticRun = 0;

        std::optional<Time> token{};
        Moment lastTurn{};
        int skips = 0;
        int passes = 0;
        int offers = 0; ///< How often it has said that it is ready for the ring.
        bool wantsToken = false;
        bool startedInClear = false;
    };

    /// A token has no checksum, so it counts only once the next telegram fits it.
    struct Pass {
        std::uint8_t from;
        std::uint8_t to;
        Moment at;
    };

    void noteTime(const Telegram& telegram);
    void noteGap(Time gap);
    void measure(const Telegram& telegram, const Packet& packet);
    void noteGarbage(const Telegram& telegram);
    /// Makes `cause` answer for what happens next to the slaves of this master, or of all masters.
    void excuse(Evidence& cause, std::optional<std::uint8_t> master = std::nullopt);
    Timeline::Slice& slice() { return statistics_.timeline.at(statistics_.duration()); }

    void noteRequest(const Telegram& request);
    void noteReply(const Telegram& reply);
    void noteGarbledAnswer(const Telegram& garbage);
    void noteSignOfLife(std::uint8_t address, Service service);
    void endCycle();
    void noteSilence(const Cycle& cycle);
    void beginOutage(std::uint8_t address);
    void endOutage(std::uint8_t address);

    void noteToken(const Telegram& token);
    void noteTurn(std::uint8_t master);
    void notePass(const Pass& pass);
    void noteClaim(std::uint8_t claimer);
    void noteSkip(std::uint8_t master, std::uint8_t by);
    void noteStatus(const Telegram& reply);
    void noteMaster(std::uint8_t address);

    void noteBroadcast(const Telegram& request);
    void noteDpRequest(const Telegram& request);
    void noteNewStart(std::uint8_t address);
    void noteDpReply(const Telegram& reply);
    void noteExchange(const Telegram& reply);
    void noteDiagnosis(const Telegram& reply);
    void noteBlocks(const Telegram& reply);
    void noteStarted(std::uint8_t address);
    /// Returns whether another fault is to blame.
    bool leaveExchange(std::uint8_t address);

    Decoder decoder_;
    Statistics statistics_;
    std::array<Track, Address::kCount> tracks_;
    Moment now_;
    Summary previous_;
    Moment lastGarbage_;
    std::size_t previousLength_ = 0;
    std::optional<Time> previousEnd_;
    std::optional<BaudRate> measuringRate_;
    Time blindUntil_ = Time::min(); ///< Damage and silence before this time may be our own doing.
    bool isAfterBreak_ = false;
    bool hasLostStation_ = false;

    std::optional<Cycle> cycle_;
    bool wasUnanswered_ = false; ///< the cycle before

    std::vector<std::uint8_t> masters_;
    std::optional<Pass> pass_;
    std::optional<std::uint8_t> holderBeforePass_;
    bool isTokenDisturbed_ = false;
};

} // namespace bw::capture
