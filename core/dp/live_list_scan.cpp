#include "core/dp/live_list_scan.h"

#include "core/dp/slave_access.h"
#include "protocol/fdl/live_list.h"

namespace bw::core {

Task<Result<LiveList>> scanBus(Online online) {
    Link& link = online.link;
    BW_CO_TRY(co_await link.enter(online.stop));
    fdl::Master& master = link.master();
    const BitTime start = master.now();
    auto reading =
        fdl::readLiveList(master, online.stop, [&online](int done, int total) { online.progress({done, total}); });
    const auto answered = co_await reading;
    if (!answered) {
        co_return link.interruption();
    }

    LiveList list{.own = master.address()};
    for (int number = 0; number <= kFactoryAddress.value(); ++number) {
        const Address address(number);
        const auto asked = std::ranges::find(*answered, address, &fdl::LiveStation::address);
        // One that answered too late is there all the same.
        const auto& heard = master.survey().heard(address);
        if (asked != answered->end()) {
            list.stations.push_back({address, asked->type});
        } else if (link.answersLate(address) && heard && heard->at >= start) {
            list.stations.push_back({address, heard->type});
        }
    }
    for (LiveStation& station : list.stations) {
        if (station.type == fdl::StationType::Slave && !online.stop.stop_requested()) {
            auto diagnosis = co_await dpClient(link).slaveDiag(station.address, dp::Client::kPatientTries);
            station.diagnosis = diagnosis ? std::optional(std::move(*diagnosis)) : std::nullopt;
        }
    }
    if (online.isInterrupted()) {
        co_return link.interruption();
    }
    list.findings = judgeLine(master, list);
    co_return list;
}

Task<Result<LiveList>> listenToBus(Online online, std::chrono::milliseconds time) {
    const fdl::Master& master = online.link.master();
    const BitTime start = master.now();
    co_await online.link.wait(time, online.stop);

    LiveList list;
    for (int number = 0; number <= kFactoryAddress.value(); ++number) {
        const Address address(number);
        const auto& heard = master.survey().heard(address);
        // A slave that no master runs is asked only once in a sweep of the GAP, so it counts until it stays silent.
        if (heard &&
            (heard->at >= start || (heard->type == fdl::StationType::Slave && master.survey().lastFrame() >= start))) {
            list.stations.push_back({address, heard->type, dp::decodeDiagnosis(heard->diagnosis)});
        } else if (master.survey().unanswered(address) > 0) {
            list.unanswered.push_back(address);
        }
    }
    list.findings = judgeLine(master, list);
    co_return list;
}

} // namespace bw::core
