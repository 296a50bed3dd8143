#include "protocol/fdl/live_list.h"

#include <algorithm>

namespace bw::fdl {

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<std::optional<std::vector<LiveStation>>> readLiveList(Master& master, std::stop_token stop, Progress progress) {
    constexpr int kPasses = 2;
    constexpr int kAddresses = kFactoryAddress.value() + 1;

    ServiceCount& count = master.counters().services["Live_List"];
    ++count.requests;
    std::vector<LiveStation> stations;
    for (int step = 0; step < kPasses * kAddresses; ++step) {
        const Address address(step % kAddresses);
        if (address == master.address() ||
            std::ranges::find(stations, address, &LiveStation::address) != stations.end()) {
            continue;
        }
        Request request{address, Function::FdlStatus};
        const auto answer = co_await master.request(std::move(request));
        if (answer.status == Status::DS || stop.stop_requested()) {
            count.confirm(false);
            co_return std::nullopt;
        }
        if (answer.status != Status::NA) {
            stations.push_back({address, answer.stationType});
        }
        if (progress) {
            progress(step + 1, kPasses * kAddresses);
        }
    }
    std::ranges::sort(stations, {}, &LiveStation::address);
    count.confirm(true);
    co_return stations;
}

} // namespace bw::fdl
