#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/capture/telegram.h"

#include <array>
#include <map>

/// Everything that is learnt from the traffic, in bounded memory.
namespace bw::capture {

/// How often something happened, and the numbers of the telegrams that show it: the first few, and the last.
struct Evidence {
    static constexpr std::size_t kMostKept = 8;

    std::int64_t count = 0;
    std::vector<std::int64_t> telegrams{};

    void add(std::int64_t number) {
        ++count;
        telegrams.resize(std::min(telegrams.size(), kMostKept - 1));
        telegrams.push_back(number);
    }
    explicit operator bool() const { return count > 0; }
};

struct DurationStats {
    std::int64_t count = 0;
    Time sum{};
    Time shortest{};
    Time longest{};

    void add(Time time) {
        shortest = count++ == 0 ? time : std::min(shortest, time);
        longest = std::max(longest, time);
        sum += time;
    }
    void add(const DurationStats& other);
    Time mean() const { return count == 0 ? Time() : sum / count; }
};

/// The data of the latest telegram of some kind.
struct Seen {
    std::int64_t number = 0;
    Bytes data{};

    explicit operator bool() const { return number > 0; }
};

struct StationRecord {
    std::int64_t sent = 0;
    std::int64_t asked = 0; ///< SDA and SRD requests sent to the station. GAP polls do not count.
    std::int64_t answered = 0;
    bool isMaster = false;
    std::optional<std::uint8_t> master{}; ///< The address of the master that runs this slave.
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

    Evidence unanswered{};
    bool isSilent = false;              ///< the last request had no readable answer
    std::int64_t unansweredRepeats = 0; ///< Repeats of requests that got no answer at all.
    Evidence doubleAnswers{};           ///< a second reply to one request
    Evidence refusedStarts{};
    Evidence refusedExchanges{};
    fdl::Status refusal{};
    bool isRefusing = false;  ///< The slave refused its start-up or Data_Exchange, and has not recovered since.
    Time longestRequestGap{}; ///< The longest gap between two requests from its master, once it has parameters.
    std::int64_t neglectedAt = 0;
    Seen diagnosis{};
    Seen refusingDiagnosis{};
    Seen parameters{};         ///< The last Set_Prm that locked the slave.
    Seen configuration{};      ///< The last Chk_Cfg.
    Seen acceptedParameters{}; ///< This and `acceptedConfiguration` are from the slave's last successful start-up.
    Seen acceptedConfiguration{};
    Seen extParameters{}; ///< The Set_Ext_Prm that followed `parameters`.
    Seen acceptedExtParameters{};
    Seen actualConfiguration{}; ///< The last answer to Get_Cfg.

    // The remaining members apply to masters only.
    std::optional<std::uint8_t> successor{};
    DurationStats rotation{};
    Evidence tokensLost{};   ///< The master had the token, or was sent it, and did nothing.
    Evidence clears{};       ///< The master went to Clear, or was in Clear when first heard.
    Evidence fallsToClear{}; ///< The master went from Operate to Clear.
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
    std::optional<BaudRate> rate{}; ///< Empty unless the baud rate is known.
    std::array<std::int64_t, kBaudRates.size()> rateVotes{};
    std::array<StationRecord, Address::kCount> stations{};
    std::optional<std::uint8_t> tokenHolder{};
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
};

} // namespace bw::capture
