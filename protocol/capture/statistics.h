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

struct Span {
    std::int64_t count = 0;
    Time sum{};
    Time shortest{};
    Time longest{};

    void add(Time time) {
        shortest = count++ == 0 ? time : std::min(shortest, time);
        longest = std::max(longest, time);
        sum += time;
    }
    void add(const Span& other);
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
    std::int64_t asked = 0; ///< by anything but a GAP poll
    std::int64_t answered = 0;
    bool isMaster = false;
    std::optional<std::uint8_t> master{}; ///< that runs it
    bool isExchanging = false;
    std::optional<std::size_t> inputBytes{};
    std::optional<std::size_t> outputBytes{};

    // The counters that technicians know.
    Evidence lost{};
    Evidence syncs{};
    Evidence repeats{};
    std::int64_t longestRepeats = 0;
    Evidence illegals{}; ///< in the place of its answer
    Evidence refusals{};
    std::int64_t diagnoses = 0;
    Span cycle{}; ///< from one Data_Exchange to the next

    Evidence unanswered{};
    bool isSilent = false;          ///< the last request had no readable answer
    std::int64_t repeatsInVain = 0; ///< those that ended in silence
    Evidence doubleAnswers{};       ///< a second reply to one request
    Evidence refusedStarts{};
    Evidence refusedExchanges{};
    fdl::Status refusal{};
    bool isRefusing = false; ///< its start or the exchange, and has not exchanged data since
    Time longestNeglect{};   ///< between two requests of its master, once it has parameters
    std::int64_t neglectedAt = 0;
    Seen diagnosis{};
    Seen refusingDiagnosis{};
    Seen parameters{};         ///< of a Set_Prm that locks it
    Seen configuration{};      ///< of Chk_Cfg
    Seen acceptedParameters{}; ///< the two that it last started with
    Seen acceptedConfiguration{};
    Seen actualConfiguration{}; ///< from Get_Cfg

    // Of a master.
    std::optional<std::uint8_t> successor{};
    Span rotation{};
    Evidence tokensLost{};   ///< it had the token, or was sent it, and did nothing
    Evidence clears{};       ///< it went to Clear, or was first heard in it
    Evidence fallsToClear{}; ///< the same, from Operate
    std::optional<bool> isInClear{};

    bool isKnown() const { return sent + asked > 0; }
};

/// The course of things, in at most kMostSlices slices that grow as time goes on.
struct Timeline {
    static constexpr std::size_t kMostSlices = 512;

    struct Slice {
        std::int64_t errors = 0; ///< illegals and repeats
        Span cycle{};
    };

    Time width = std::chrono::milliseconds(1);
    std::vector<Slice> slices{};

    Slice& at(Time sinceStart);
};

struct Statistics {
    std::int64_t telegrams = 0;
    std::int64_t bytes = 0;
    std::int64_t checkedFrames = 0; ///< with a checksum, which proves the rate
    std::int64_t replies = 0;
    std::int64_t garbageBytes = 0;
    std::int64_t glitches = 0;
    Evidence illegals{};
    Bytes firstGarbage{};
    /// The garbage before the first frame, if it is no more than the rest of one.
    bool startsMidFrame = false;
    std::optional<Time> first{};
    Time last{};
    bool isTimed = true;
    std::optional<BaudRate> rate{}; ///< where it is known
    std::array<std::int64_t, kBaudRates.size()> rateVotes{};
    std::array<StationRecord, Address::kCount> stations{};
    std::optional<std::uint8_t> tokenHolder{};
    Timeline timeline{};

    Time duration() const { return last - first.value_or(last); }
    /// What times are shown from; empty if there are none.
    std::optional<Time> origin() const { return isTimed ? first : std::nullopt; }
    /// The garbage that a capture begins with is the rest of a telegram, and no fault.
    std::int64_t countedIllegals() const { return illegals.count - (startsMidFrame && isTimed ? 1 : 0); }
    /// The known one, or else the lowest at which the telegrams fit between their time stamps.
    std::optional<BaudRate> likelyRate() const;
    /// The share of the time in which characters were on the wire.
    std::optional<double> load() const;
    /// From the lowest address on.
    std::vector<std::uint8_t> tokenOrder() const;
};

} // namespace bw::capture
