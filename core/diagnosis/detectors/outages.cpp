#include "core/diagnosis/detector.h"

#include <algorithm>

namespace bw::core {
namespace {

/// Stations that stop answering, alone or together, and those that never answer.
class OutageDetector final : public Detector {
public:
    explicit OutageDetector(const Context& context) : Detector(context) {
        subscribe(&OutageDetector::onSilent);
        subscribe(&OutageDetector::onBack);
        subscribe(&OutageDetector::onHole);
        subscribe(&OutageDetector::onCycle);
        subscribe(&OutageDetector::onTick);
        subscribe<capture::Finish>([this](const capture::Finish& /*event*/) { settle(); });
    }

private:
    /// A station that nobody asks for any more may have been a typing error in some tool.
    static constexpr std::chrono::seconds kStillWanted{30};
    /// Within so many cycles, a master has noticed all that failed at one moment.
    static constexpr int kCyclesToNotice = 3;

    enum class End : std::uint8_t { Heard, InHole };

    struct Outage {
        int station;
        Moment since;
        FaultKind kind;
    };

    void onSilent(const capture::Silent& event) {
        since_.at(event.station) = event.since;
        // Between holes, its last exchanges and its unanswered polls may all be missing.
        const bool hasRunUnseen = plant().traffic.holes > 0 && at(event.station).hasExchanged &&
                                  plant().expects(at(event.station).askedBy, event.station);
        if (event.wasExchanging || hasRunUnseen) {
            begin({event.station, event.since, Lost});
        }
    }

    void onHole(const capture::Hole& hole) {
        lastHole_ = hole.at.time;
        unseen_ = out_;
    }

    void onCycle(const capture::Cycle& cycle) {
        if (cycle.answers == 0) {
            unseen_.reset(cycle.station);
        }
        if (cycle.answers == 0 && cycle.carriesData && !out_.test(cycle.station) && at(cycle.station).isSilent &&
            plant().expects(cycle.master, cycle.station)) {
            // One that is lost again before it could be started is no new kind of fault.
            begin({cycle.station, since_.at(cycle.station), at(cycle.station).hasExchanged ? Lost : Missing});
        }
    }

    void begin(const Outage& outage) {
        // Two stations failed together if neither has answered since the other fell silent.
        if (!fresh_.empty() && at(outage.station).lastHeard.number > fresh_.front().since.number) {
            settle();
        }
        out_.set(outage.station);
        fresh_.push_back(outage);
        lastBegun_ = plant().traffic.now;
    }

    /// Opens the outages that were held back until it was known who else has failed.
    void settle() {
        for (const auto& [kind, together] : {std::pair(Lost, LostTogether), {Missing, MissingTogether}}) {
            StationSet members;
            std::optional<Moment> since;
            for (const Outage& outage : fresh_) {
                if (outage.kind == kind) {
                    open({kind, {outage.station}}, outage.since);
                    members.set(outage.station);
                    since = since.value_or(outage.since);
                }
            }
            if (members.count() > 1) {
                open(groups_.emplace_back(together, addressesIn(members)), *since).details.others = answering();
            }
        }
        fresh_.clear();
    }

    std::vector<int> answering() const {
        StationSet well;
        for (int address = 0; address < kBroadcast.value(); ++address) {
            const capture::StationRecord& station = at(address);
            well[address] = (station.answered > 0 || station.isMaster) && !station.isSilent && !station.isAway;
        }
        return addressesIn(well);
    }

    /// If it has come back within a hole, its outage is known to have lasted only until that.
    void onBack(const capture::Back& event) {
        const bool isEndUnknown =
            unseen_.test(event.station) &&
            event.at.time - lastHole_ > plant().cycle() * kCyclesToNotice + capture::Tick::kInterval;
        unseen_.reset(event.station);
        end(event.station, isEndUnknown ? lastHole_ : event.at.time, isEndUnknown ? End::InHole : End::Heard);
    }

    void end(int station, Time time, End how = End::Heard) {
        if (!out_.test(station)) {
            return;
        }
        if (std::ranges::count(fresh_, station, &Outage::station) > 0) {
            settle();
        }
        out_.reset(station);
        if (Fault* fault = lasting({Lost, {station}}); fault && how == End::InHole) {
            ++fault->details.count;
        }
        close({Lost, {station}}, time);
        close({Missing, {station}}, time);
        // Where only a part of a group comes back, each of the rest has a fault of its own.
        for (const FaultSubject& group : groups_) {
            if (std::ranges::binary_search(group.stations, station)) {
                close(group, time);
            }
        }
        std::erase_if(groups_,
                      [&](const FaultSubject& it) { return std::ranges::binary_search(it.stations, station); });
    }

    void onTick(const capture::Tick& tick) {
        if (!fresh_.empty() && tick.at.time - lastBegun_ > plant().cycle() * kCyclesToNotice + plant().coarseness()) {
            settle();
        }
        for (const int station : addressesIn(out_)) {
            const Time asker = at(at(station).askedBy).lastHeard.time;
            if (!at(station).hasExchanged && asker - at(station).lastAsked > kStillWanted) {
                end(station, at(station).lastAsked);
            }
        }
    }

    std::array<Moment, Address::kCount> since_{};
    Time lastHole_{};
    StationSet unseen_; ///< They were out before the last hole, and have not been seen to be out since.
    StationSet out_;
    std::vector<Outage> fresh_;
    Time lastBegun_{};
    std::vector<FaultSubject> groups_;
};

} // namespace

std::unique_ptr<Detector> detectOutages(const Detector::Context& context) {
    return std::make_unique<OutageDetector>(context);
}

} // namespace bw::core
