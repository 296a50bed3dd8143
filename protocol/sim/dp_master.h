#pragma once

#include "protocol/dp/master_responder.h"
#include "protocol/dpv1/class1_services.h"

namespace bw::sim {

/// A simulated PLC: it joins the ring, goes to Operate, and can be managed by class-2 masters. If `speaksDp` is false,
/// it only holds its place in the ring.
class DpMaster {
public:
    DpMaster(const dp::BusSet& bus, const std::vector<dp::SlaveSet>& slaves, std::uint16_t ident = 0,
             bool speaksDp = true)
        : station_(bus.address, bus.layer2), dp_(station_, bus, slaves, {}), dpv1_(dp_) {
        dp_.listener.slave = [this](const dp::SlaveHandler& slave) { dpv1_.noteChange(slave); };
        station_.join();
        if (speaksDp) {
            responder_.emplace(dp_, ident);
            dp_.requestMode(dp::Mode::Operate);
        }
    }

    fdl::Master& station() { return station_; }
    dp::Class1Master& dp() { return dp_; }
    /// Gives it the habits that were seen in a Siemens master and in profirust.
    void takeRealHabits();

private:
    Task<> keepBroadcastingParameters();

    fdl::Master station_;
    dp::Class1Master dp_;
    std::optional<dp::MasterResponder> responder_;
    dpv1::Class1Services dpv1_;
    std::optional<Task<>> broadcasting_;
};

} // namespace bw::sim
