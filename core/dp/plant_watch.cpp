#include "core/dp/plant_watch.h"

#include "core/dp/slave_access.h"
#include "core/monitor/heard_slaves.h"
#include "core/monitor/observer.h"

namespace bw::core {
namespace {

constexpr std::chrono::milliseconds kWatchInterval{100};

Task<SlaveView> readSlave(Link& link, Address slave) {
    const dp::Client client = dpClient(link);
    auto diagnosis = co_await client.slaveDiag(slave, 2);
    if (!diagnosis) {
        co_return SlaveView{slave,
                            diagnosis.error().status == dp::Status::NA ? SlaveState::Missing : SlaveState::BadAnswer};
    }
    diagnosis->set(dp::Flag::MasterLock, false); // that is as it should be
    SlaveView view{slave, stateOf(*diagnosis)};
    co_await cfgIfRefused(link, slave, *diagnosis);
    if (view.state == SlaveState::DataExchange) {
        const auto inputs = co_await client.read(slave, dp::Service::RdInp);
        const auto outputs = co_await client.read(slave, dp::Service::RdOutp);
        view.inputs = inputs.value_or(Bytes());
        view.outputs = outputs.value_or(Bytes());
    }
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

/// Empty if it was stopped before the last.
// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<std::optional<std::vector<SlaveView>>> readRound(Online online, std::vector<Address> slaves) {
    StationSet watched;
    for (const Address slave : slaves) {
        watched.set(slave.value());
    }
    BusDiagnosis& diagnosis = *Observer::of(online.link).diagnosis();
    diagnosis.setWatched(watched);
    std::vector<SlaveView> round;
    for (std::size_t next = 0; next < slaves.size() && !online.stop.stop_requested(); ++next) {
        auto slave = co_await readSlave(online.link, slaves[next]);
        round.push_back(std::move(slave));
    }
    diagnosis.setWatched({});
    co_return round.size() == slaves.size() ? std::optional(round) : std::nullopt;
}

/// Whether we are in the ring. If not, the user learns why we only listen.
Task<bool> tryToEnter(Online online) {
    const Result<> entered = co_await online.link.enter(online.stop);
    if (!entered && !online.stop.stop_requested()) {
        online.link.announce({Severity::Note, Rule::OnlyListening,
                              tr("We cannot join this ring, so the values are taken from the traffic.")});
    }
    co_return entered.has_value();
}

} // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<PlantView>> watchPlant(Online online, WatchOptions options) {
    Link& link = online.link;
    Observer& observer = Observer::of(link);
    bool asks = options.way == WatchOptions::Way::AskIfPossible &&
                !(options.chosen.empty() && slavesOf(online.project()).empty());
    if (asks) {
        asks = co_await tryToEnter(online);
    }

    const BitTime start = link.master().now();
    PlantView view{.began = observer.now()};
    while (!online.stop.stop_requested() && (!options.time || view.time < options.time)) {
        std::optional<std::vector<SlaveView>> round;
        if (asks) {
            // Watching changes nothing, so it may follow the edits.
            const std::vector<Address> slaves =
                options.chosen.empty() ? slavesOf(link.latestProject().get()) : options.chosen;
            round = co_await readRound(online, slaves);
        }
        if (asks && link.isOffline()) {
            co_return link.interruption();
        }
        co_await link.wait(kWatchInterval, online.stop);
        if (!asks) {
            round = slavesHeardIn(observer.diagnosis()->traffic(), options.chosen);
        }
        if (round) {
            view = {.time = link.timeSince(start),
                    .slaves = std::move(*round),
                    .faults = observer.faults(),
                    .began = view.began};
            options.views(view);
        }
    }
    co_await observer.awaitNames();
    observer.diagnosis()->noteListening();
    view.faults = observer.faults();
    co_return view;
}

} // namespace bw::core
