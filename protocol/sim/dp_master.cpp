#include "protocol/sim/dp_master.h"

namespace bw::sim {

DpMaster::DpMaster(Address address, const fdl::Parameters& parameters, std::vector<dp::SlaveSetup> slaves,
                   BitTime minSlaveInterval)
    : master_(address, parameters),
      slaves_(std::make_move_iterator(slaves.begin()), std::make_move_iterator(slaves.end())),
      task_(run(minSlaveInterval)) {}

Task<> DpMaster::run(BitTime minSlaveInterval) {
    const dp::Client client(master_);
    master_.join();
    BitTime nextCycle;
    while (true) {
        const bool online = co_await master_.nextToken();
        if (!online) {
            co_return Done{};
        }
        if (master_.now() >= nextCycle) {
            nextCycle = master_.now() + minSlaveInterval;
            for (auto& slave : slaves_) {
                co_await slave.step(client);
            }
        }
    }
}

} // namespace bw::sim
