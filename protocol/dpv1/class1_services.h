#pragma once

#include "protocol/dp/class1_master.h"
#include "protocol/dpv1/channel.h"

#include <list>

namespace bw::dpv1 {

/// The DP-V1 part of a class-1 master: a channel to each slave, and the acknowledgement of alarms.
class Class1Services {
public:
    explicit Class1Services(dp::Class1Master& master) : master_(master) {}

    Class1Channel& channelTo(Address slave) { return partnerAt(slave).channel; }
    /// Acknowledges the alarms in the slave's diagnosis, each of them once.
    void noteChange(const dp::SlaveHandler& slave);

    static bool isOnIn(const dp::SetPrm& prm);

private:
    struct Partner {
        Partner(fdl::Master& master, Address slave) : channel(master, slave) {}

        Class1Channel channel;
        std::int64_t starts = 0;
        std::int64_t diagnoses = 0;
        /// The alarms that are being acknowledged, and whether a diagnosis has shown each again meanwhile.
        std::map<AlarmAck, bool> open;
        std::list<Task<>> acknowledging;
    };

    Partner& partnerAt(Address slave) { return partners_.try_emplace(slave, master_.station(), slave).first->second; }
    Task<> acknowledge(Address slave, AlarmAck alarm);

    dp::Class1Master& master_;
    std::map<Address, Partner> partners_;
};

} // namespace bw::dpv1
