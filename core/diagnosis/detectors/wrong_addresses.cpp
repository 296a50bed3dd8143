#include "core/diagnosis/address_switches.h"
#include "core/diagnosis/detector.h"

#include <algorithm>
#include <map>

namespace bw::core {
namespace {

/// A station that is missing, while one that no master runs answers at another address.
class WrongAddressDetector final : public Detector {
public:
    explicit WrongAddressDetector(const Context& context) : Detector(context) {
        subscribe(&WrongAddressDetector::onCycle);
        subscribe(&WrongAddressDetector::onStatus);
        subscribe(&WrongAddressDetector::onScanned);
        subscribe<capture::Tick>([this](const capture::Tick& tick) { judge(tick.at); });
        subscribe<capture::Finish>([this](const capture::Finish& event) {
            triesNeeded_ = kFewestTriesAtEnd;
            judge(event.at);
        });
    }

private:
    /// A master that wanted the stray station would have asked it by the time that it asks so often for the missing
    /// one.
    static constexpr int kFewestTries = 8;
    static constexpr int kFewestTriesAtEnd = 2;

    struct Stray {
        Moment since;
        bool hasAppeared; ///< Its address was heard to be empty before.
    };
    struct Wanted {
        std::array<std::int64_t, kFewestTries> lastTries{};
    };

    void onCycle(const capture::Cycle& cycle) {
        const bool isExpected = cycle.carriesData && plant().expects(cycle.master, cycle.station);
        if (isExpected) {
            strays_.erase(cycle.station);
            if (!used_.test(cycle.station)) {
                lastNewcomer_ = cycle.start.number;
            }
            used_.set(cycle.station);
        }
        if (cycle.answers > 0) {
            wanted_.erase(cycle.station);
        } else if (isExpected && at(cycle.station).isSilent) {
            auto& tries = wanted_[cycle.station].lastTries;
            std::ranges::rotate(tries, tries.begin() + 1);
            tries.back() = cycle.start.number;
        } else if (!cycle.isDisturbed && at(cycle.station).silences > (at(cycle.station).sent > 0 ? 1 : 0)) {
            empty_.set(cycle.station);
            strays_.erase(cycle.station);
        }
    }

    void onStatus(const capture::StatusTold& event) {
        const capture::StationRecord& heard = at(event.station);
        if (event.type == fdl::StationType::Slave && !heard.master && !used_.test(event.station)) {
            strays_.try_emplace(event.station, Stray{event.at, empty_.test(event.station)});
        }
    }

    /// Where no master runs, the project says which stations are wanted.
    void onScanned(const Scanned& scan) {
        for (int station = 0; plant().plan && station < kBroadcast.value(); ++station) {
            const Station* planned = plant().plan->at(station);
            if (planned && planned->isDpSlave() && !scan.answered.test(station)) {
                wanted_[station].lastTries.fill(scan.at.number);
            }
        }
        judge(scan.at);
    }

    std::optional<int> expectedIdent(int station) const {
        const Station* planned = plant().plan ? plant().plan->at(station) : nullptr;
        if (const auto ident = at(station).ident()) {
            return *ident;
        }
        return planned ? planned->ident() : std::nullopt;
    }

    bool mayBe(int missing, int address, const Stray& stray) const {
        const auto ident = at(address).ident();
        const auto expected = expectedIdent(missing);
        const Station* planned = plant().plan ? plant().plan->at(address) : nullptr;
        if (planned || (ident && expected && ident != expected) || (ident && address == kFactoryAddress.value())) {
            return false; // A new device that we have asked is told as such, with the address that it should get.
        }
        // One device cannot have answered at both addresses at the same time.
        const bool hasMoved = stray.hasAppeared && stray.since.number > at(missing).lastHeard.number;
        // A master that is still starting its slaves one by one may yet come to this one.
        const std::int64_t tried = wanted_.at(missing).lastTries.at(kFewestTries - triesNeeded_);
        const bool isKnown =
            std::ranges::count(open_, FaultSubject{AddressWrong, {missing}, {static_cast<std::uint8_t>(address)}}) > 0;
        return (isKnown || tried >= std::max(stray.since.number, lastNewcomer_)) && (at(missing).sent == 0 || hasMoved);
    }

    void judge(Moment now) {
        if (open_.empty() && (wanted_.empty() || strays_.empty())) {
            return;
        }
        struct Pair {
            SwitchMistake mistake;
            int missing;
            int stray;
            auto operator<=>(const Pair&) const = default;
        };
        std::vector<Pair> pairs;
        for (const auto& [address, stray] : strays_) {
            for (const auto& entry : wanted_) {
                if (mayBe(entry.first, address, stray)) {
                    pairs.push_back({mistakeBetween(entry.first, address), entry.first, address});
                }
            }
        }
        std::ranges::sort(pairs);

        std::vector<FaultSubject> found;
        StationSet taken;
        for (const Pair& pair : pairs) {
            // Among several that are missing, only a likely mistake picks one out.
            const bool isGuess = pair.mistake == SwitchMistake::Unknown && wanted_.size() > strays_.size() + 1;
            if (isGuess || taken.test(pair.missing) || taken.test(pair.stray)) {
                continue;
            }
            taken.set(pair.missing).set(pair.stray);
            const FaultSubject& subject = found.emplace_back(AddressWrong, std::vector{pair.missing},
                                                             Bytes{static_cast<std::uint8_t>(pair.stray)});
            if (std::ranges::count(open_, subject) == 0) {
                FaultDetails& details = open(subject, strays_.at(pair.stray).since).details;
                details = {.other = pair.stray};
                for (const Pair& rival : pairs) {
                    if (rival.stray == pair.stray && rival.missing != pair.missing && rival.mistake == pair.mistake) {
                        details.others.push_back(rival.missing);
                    }
                }
            }
        }
        for (const FaultSubject& old : std::exchange(open_, found)) {
            if (std::ranges::count(found, old) > 0) {
                continue;
            }
            // A master that was slow to join has turned out to run the stray station, so this was no fault at all.
            Fault* fault = lasting(old);
            if (fault && used_.test(old.key.front()) && wanted_.contains(old.stations.front())) {
                fault->details.limit = Time::max();
            }
            close(old, now.time);
        }
    }

    std::map<int, Wanted> wanted_;
    std::map<int, Stray> strays_;
    StationSet empty_;
    StationSet used_;
    std::int64_t lastNewcomer_ = 0; ///< the telegram with which a master last asked a station for the first time
    int triesNeeded_ = kFewestTries;
    std::vector<FaultSubject> open_;
};

} // namespace

std::unique_ptr<Detector> detectWrongAddresses(const Detector::Context& context) {
    return std::make_unique<WrongAddressDetector>(context);
}

} // namespace bw::core
