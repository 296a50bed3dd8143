#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/capture/conversation.h"
#include "protocol/capture/evidence.h"
#include "protocol/fdl/parameters.h"

#include <array>
#include <map>

/// Everything that is learnt from the traffic, in bounded memory.
namespace bw::capture {

/// One block of a slave's extended diagnosis, and when the slave reported it.
struct ReportedBlock {
    Bytes block{};        ///< empty where Ext_Diag or Ext_Diag_Overflow stands for itself
    bool isFault = false; ///< Ext_Diag was set
    Bytes diagnosis{};    ///< the latest that had the block
    Evidence evidence{};
};

/// Stations that stopped answering at the same moment, or one station alone.
struct Outage {
    Stations stations{};
    Stations stillOut{};
    bool wereExchanging = false; ///< else they were missing from the start, or exchanged no data
    Evidence evidence{};
};

struct StationRecord {
    std::int64_t sent = 0;
    std::int64_t asked = 0; ///< SDA and SRD requests sent to the station. GAP polls do not count.
    std::int64_t answered = 0;
    std::int64_t bytes = 0; ///< of those requests and their answers
    Time lastAsked{};
    std::uint8_t askedBy = 0;
    Moment lastHeard{};
    int silences = 0; ///< The requests of any kind that it has ignored since then.
    bool isMaster = false;
    std::optional<fdl::StationType> type{}; ///< from its last answer to a status request
    std::optional<std::uint8_t> master{};   ///< The address of the master that runs this slave.
    bool isExchanging = false;
    std::optional<std::size_t> inputBytes{};
    std::optional<std::size_t> outputBytes{};

    // The counters that technicians know from other bus analysers.
    Evidence lost{};
    Evidence syncs{};
    Evidence repeats{};
    std::int64_t longestRepeats = 0;
    Evidence illegals{}; ///< Garbage in the place of the station's answer.
    Evidence refusals{};
    std::int64_t diagnoses = 0;
    DurationStats cycle{}; ///< from one Data_Exchange to the next
    Gaps response{};       ///< from the end of a request to the start of its answer

    bool isSilent = false; ///< It is in an outage.
    Evidence disturbed{};  ///< Repeats that neither an outage nor a doubled address explains.
    Evidence garbled{};    ///< Runs of requests to which every answer was damaged.
    std::int64_t longestGarbled = 0;
    Evidence doubleAnswers{}; ///< Runs of requests that were each answered twice.
    Evidence ignored{};       ///< Requests for a service that it lacks. It answers others.
    Service ignoredService{};
    Evidence refusedStarts{}; ///< Open until it has started.
    Evidence lapsedStarts{};  ///< Start-ups that came to nothing, though it refused nothing. Open until it has started.
    Evidence refusedExchanges{}; ///< Those that no other fault explains. Open until it exchanges data again.
    fdl::Status refusal{};
    Gaps requestGaps{}; ///< between two requests from its master, where no other fault explains them
    Evidence staticDiagnosis{};
    std::vector<ReportedBlock> blocks{};
    Seen diagnosis{};
    Seen refusingDiagnosis{};
    Seen parameters{};         ///< The last Set_Prm that locked the slave.
    Seen configuration{};      ///< The last Chk_Cfg.
    Seen acceptedParameters{}; ///< This and `acceptedConfiguration` are from the slave's last successful start-up.
    Seen acceptedConfiguration{};
    Seen extParameters{}; ///< The Set_Ext_Prm that followed `parameters`.
    Seen acceptedExtParameters{};
    Seen actualConfiguration{}; ///< The last answer to Get_Cfg.
    Seen inputs{};              ///< This and `outputs` are from the Data_Exchange in which they last changed.
    Seen outputs{};

    // The remaining members apply to masters only.
    std::optional<std::uint8_t> successor{};
    DurationStats rotation{};
    Gaps idle{};           ///< from the end of a telegram to the start of its next request
    Evidence tokensLost{}; ///< It had the token and fell silent, so that another master had to claim it.
    Evidence away{};       ///< The token went round without it.
    Evidence lockedOut{};  ///< The same, though it said that it wanted the token.
    std::optional<std::uint8_t> skippedBy{};
    Evidence clears{}; ///< It went from Operate to Clear, or is in Clear since it was first heard.
    std::optional<bool> isInClear{};

    bool isKnown() const { return sent + asked > 0; }
};

/// Errors and cycle times over the whole capture, in at most kMostSlices slices that widen as the capture grows.
struct Timeline {
    static constexpr std::size_t kMostSlices = 512;

    struct Slice {
        std::int64_t errors = 0; ///< illegals and repeats
        DurationStats cycle{};
    };

    Time width = std::chrono::milliseconds(1);
    std::vector<Slice> slices{};

    Slice& at(Time sinceStart);
};

struct Statistics {
    std::int64_t telegrams = 0;
    std::int64_t bytes = 0;
    std::int64_t checkedFrames = 0; ///< Frames with a checksum, which prove that the baud rate is right.
    std::int64_t replies = 0;
    std::int64_t garbageBytes = 0;
    std::int64_t glitches = 0;
    Evidence illegals{};
    Bytes firstGarbage{};
    /// Whether the garbage before the first frame is short enough to be the tail of a frame.
    bool startsMidFrame = false;
    std::optional<Time> first{};
    Time last{};
    bool isTimed = true;
    bool hasFineStamps = false;     ///< Not every gap is a whole number of milliseconds.
    bool isExact = false;           ///< The source vouches that its time stamps are right to a bit time.
    std::optional<BaudRate> rate{}; ///< Empty unless the baud rate is known.
    lli::Wire wire{};               ///< what FMS is read with
    std::map<Ends, Conversation> conversations{};
    std::optional<fdl::Parameters> announced{}; ///< The bus parameters that a master has broadcast.
    std::array<std::int64_t, kBaudRates.size()> rateVotes{};
    std::array<StationRecord, Address::kCount> stations{};
    std::optional<std::uint8_t> tokenHolder{};
    std::vector<Outage> outages{};
    Evidence pauses{};           ///< Nothing at all was sent, on a bus that had been running.
    bool hasSeenSilence = false; ///< One of those pauses was heard live, and so is no hole in a recording.
    Evidence stalls{};           ///< Our own computer stood still.
    Timeline timeline{};

    Time duration() const { return last - first.value_or(last); }
    /// Returns the time that displayed times count from. Empty if the capture has no time stamps.
    std::optional<Time> origin() const { return isTimed ? first : std::nullopt; }
    /// Counts the illegal telegrams, except for a partial telegram at the start of the capture.
    std::int64_t countedIllegals() const { return illegals.count - (startsMidFrame && isTimed ? 1 : 0); }
    /// Returns the known baud rate, or else the lowest at which the telegrams fit between their time stamps.
    std::optional<BaudRate> likelyRate() const;
    /// The share of the time in which characters were on the wire.
    std::optional<double> load() const;
    /// Returns the masters in the order in which they pass the token, starting at the lowest address.
    std::vector<std::uint8_t> tokenOrder() const;
    /// Whether single gaps between telegrams can be believed.
    bool hasExactTimes() const;
    /// Whether this slave's master has stopped sending.
    bool isUnpolled(const StationRecord& slave) const;

    /// Drops the evidence of all that ended before `time`.
    void forget(Time time);
};

} // namespace bw::capture
