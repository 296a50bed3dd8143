#include "core/dp/plant_watch.h"

#include "core/dp/slave_access.h"
#include "core/explain/diagnosis.h"

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using dp::Flag;

Task<SlaveView> readSlave(Online online, Address slave) {
    Link& link = online.link;
    const dp::Client client = dpClient(link);
    auto diagnosis = co_await client.slaveDiag(slave, 2);
    if (!diagnosis) {
        const bool isSilent = diagnosis.error().status == dp::Status::NA;
        co_return SlaveView{.address = slave,
                            .state = isSilent ? SlaveState::Missing : SlaveState::BadAnswer,
                            .findings = {{Severity::Error,
                                          isSilent ? Rule::StationMissing : Rule::BadAnswer,
                                          failureOf(online, diagnosis.error()).error().message,
                                          {},
                                          slave.value()}}};
    }
    diagnosis->set(Flag::MasterLock, false); // that is as it should be
    SlaveView view{slave, stateOf(*diagnosis)};
    const auto cfg = co_await cfgIfRefused(link, slave, *diagnosis);
    if (view.state == SlaveState::DataExchange) {
        const auto inputs = co_await client.read(slave, dp::Service::RdInp);
        const auto outputs = co_await client.read(slave, dp::Service::RdOutp);
        view.inputs = inputs.value_or(Bytes());
        view.outputs = outputs.value_or(Bytes());
    }
    view.findings = troublesIn(*diagnosis, slave.value(), online.project(), cfg);
    co_return view;
}

std::vector<Address> slavesOf(const Project* project) {
    std::vector<Address> slaves;
    for (const Station* station : project ? project->byAddress() : std::vector<const Station*>()) {
        if (station->isDpSlave() && station->address >= 0 && station->address <= kHighestAssignable.value()) {
            slaves.emplace_back(station->address);
        }
    }
    return slaves;
}

} // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<PlantView>> watchPlant(Online online, std::vector<Address> chosen,
                                   std::optional<std::chrono::milliseconds> time, PlantFeed views) {
    Link& link = online.link;
    if (chosen.empty() && slavesOf(online.project()).empty()) {
        co_return failure(tr("There is no slave to watch. Name a project that has some, or their addresses."));
    }
    BW_CO_TRY(co_await link.enter(online.stop));
    const BitTime start = link.master().now();
    PlantView view;
    while (!online.stop.stop_requested() && (view.slaves.empty() || !time || view.time < time)) {
        online.snapshot = link.latestProject(); // watching changes nothing, so it may follow the edits
        std::vector<SlaveView> round;
        const std::vector<Address> slaves = chosen.empty() ? slavesOf(online.project()) : chosen;
        for (std::size_t next = 0; next < slaves.size() && !online.stop.stop_requested(); ++next) {
            auto slave = co_await readSlave(online, slaves[next]);
            round.push_back(std::move(slave));
        }
        if (link.isOffline()) {
            co_return link.interruption();
        }
        if (round.size() == slaves.size()) {
            view = {.time = link.timeSince(start), .slaves = std::move(round)};
            views(view);
        }
        co_await link.wait(100ms, online.stop);
    }
    co_return view;
}

} // namespace bw::core
