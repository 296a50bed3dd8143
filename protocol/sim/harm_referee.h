#pragma once

#include "protocol/fdl/master.h"
#include "protocol/sim/bus.h"
#include "protocol/sim/dp_slave.h"

namespace bw::sim {

/// Watches one master on a simulated plant, and notes what it does that would harm a real one: keeping the token from
/// the plant's masters, letting a watchdog run out that need not, and switching an output on unasked.
///
/// It blames nobody while the cable is noisy, for a station that is unplugged, or for what the plant's masters do to
/// each other.
class HarmReferee {
public:
    /// The referee must exist for as long as the bus runs.
    HarmReferee(Bus& bus, BaudRate rate);
    HarmReferee(const HarmReferee&) = delete;
    HarmReferee& operator=(const HarmReferee&) = delete;
    ~HarmReferee() = default;

    /// `onCable` is what is attached to the bus for the station. A new defendant does not answer for the one before.
    void judge(const Station& onCable, Address address);
    void protect(const fdl::Master& plantMaster);
    void protect(DpSlave& slave, const Station& onCable);
    /// Notes that the user has given an order, after which outputs may come on.
    void noteOrder();

    const std::vector<std::string>& violations() const { return violations_; }

private:
    struct PlantMaster {
        const fdl::Master* station;
        std::optional<BitTime> lastTurn{};
        std::optional<BitTime> skippedSince{}; ///< by the defendant
    };
    struct PlantSlave {
        const DpSlave* station;
        bool isOn = false;
        bool mayComeOn = true;
    };

    bool wantsToken(const fdl::Master& master, BitTime since) const;
    /// For how long it has been the defendant's doing that this master has no token.
    BitTime keptFrom(const PlantMaster& master) const;
    void hear(const Transmission& transmission);
    void hearDefendant(const Transmission& transmission);
    void hearSlave(PlantSlave& slave);
    void judgeWatchdog(const Station& onCable, Address owner, BitTime watchdog);
    void blame(const std::string& harm);

    Bus& bus_;
    BitTime longestWithoutToken_;
    const Station* defendant_ = nullptr;
    Address address_;
    BitTime judgedSince_;
    BitTime lastSent_;
    std::optional<BitTime> holdingSince_; ///< no master of the plant has had the token since
    BitTime pauseStart_;                  ///< of the defendant's last pause that was long enough to matter
    BitTime pauseEnd_;
    std::map<Address, PlantMaster> masters_;
    std::map<const Station*, PlantSlave> slaves_;
    std::vector<std::string> violations_;
};

} // namespace bw::sim
