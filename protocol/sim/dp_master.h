#pragma once

#include "protocol/dp/slave_handler.h"

namespace bw::sim {

/// A PLC: it joins the ring, starts its slaves, and polls each once per token.
class DpMaster {
public:
    /// No slave is polled again sooner than `minSlaveInterval`.
    DpMaster(Address address, const fdl::Parameters& parameters, std::vector<dp::SlaveSetup> slaves,
             BitTime minSlaveInterval = {});

    fdl::Master& station() { return master_; }
    std::vector<dp::SlaveHandler>& slaves() { return slaves_; }

private:
    Task<> run(BitTime minSlaveInterval);

    fdl::Master master_;
    std::vector<dp::SlaveHandler> slaves_;
    Task<> task_;
};

} // namespace bw::sim
