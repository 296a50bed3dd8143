#pragma once

#include "protocol/capture/statistics.h"

namespace bw::capture {

/// Follows the traffic telegram by telegram, as a master and its slaves would, and keeps the statistics.
class Analyser {
public:
    void note(const Telegram& telegram);

    const Statistics& statistics() const { return statistics_; }
    Statistics& statistics() { return statistics_; }

private:
    /// A request with its repeats.
    struct Cycle {
        std::uint8_t station;
        std::int64_t number;
        std::int64_t repeats = 0;
        bool isAnswered = false;
        bool isGarbled = false;
    };

    struct Timers {
        std::optional<Time> exchange{};
        std::optional<Time> fed{}; ///< When its master last sent it a request, which restarts its watchdog.
        std::optional<Time> token{};
        bool isStarting = false; ///< The slave was sent Set_Prm or Chk_Cfg, and has not yet accepted or refused it.
    };

    void noteTime(const Telegram& telegram);
    void noteGarbage(const Telegram& telegram);
    void noteToken(const Telegram& token);
    void noteRequest(const Telegram& request);
    void noteDpRequest(const Telegram& request, StationRecord& slave);
    void noteReply(const Telegram& reply);
    void noteDiagnosis(const Telegram& reply, StationRecord& slave);
    void noteExchange(const Telegram& reply, StationRecord& slave);
    void endCycle();
    Timeline::Slice& slice() { return statistics_.timeline.at(statistics_.duration()); }

    Statistics statistics_;
    std::array<Timers, Address::kCount> timers_;
    std::optional<Cycle> cycle_;
    bool isRepeatingToken_ = false;
    Summary previous_;
    std::size_t previousLength_ = 0;
};

} // namespace bw::capture
