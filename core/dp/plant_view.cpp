#include "core/dp/plant_view.h"

#include "core/base/text.h"
#include "core/diagnosis/explain.h"

#include <algorithm>

namespace bw::core {
namespace {

using namespace std::chrono_literals;
using dp::Flag;

constexpr std::array kModes{dp::Mode::Offline, dp::Mode::Stop, dp::Mode::Clear, dp::Mode::Operate};

std::size_t numberOf(dp::Mode mode) {
    return std::ranges::find(kModes, mode) - kModes.begin();
}

Task<SlaveView> look(Link& link, Address slave) {
    const dp::Client client = link.client();
    auto diagnosis = co_await client.slaveDiag(slave, 2);
    if (!diagnosis) {
        const bool isSilent = diagnosis.error().status == dp::Status::NA;
        co_return SlaveView{.address = slave,
                            .state = isSilent ? SlaveState::Missing : SlaveState::BadAnswer,
                            .findings = {{Severity::Error,
                                          isSilent ? "station-missing" : "bad-answer",
                                          link.explain(diagnosis.error()).error().message,
                                          {},
                                          slave.value()}}};
    }
    diagnosis->set(Flag::MasterLock, false); // that is as it should be
    SlaveView view{slave, stateOf(*diagnosis)};
    std::optional<Bytes> cfg;
    if (refusedItsStart(*diagnosis)) {
        const auto read = co_await client.read(slave, dp::Service::GetCfg);
        cfg = read ? std::optional(*read) : std::nullopt;
    } else if (view.state == SlaveState::DataExchange) {
        const auto inputs = co_await client.read(slave, dp::Service::RdInp);
        const auto outputs = co_await client.read(slave, dp::Service::RdOutp);
        view.inputs = inputs.value_or(Bytes());
        view.outputs = outputs.value_or(Bytes());
    }
    view.findings = troublesIn(*diagnosis, slave.value(), link.project(), cfg);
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

QString keyOf(SlaveState state) {
    constexpr std::array kKeys{"stopped",         "deactivated",         "starting",   "missing",   "locked",
                               "parameter-fault", "configuration-fault", "bad-answer", "not-ready", "data-exchange"};
    return kKeys.at(static_cast<std::size_t>(state));
}

QString textOf(SlaveState state) {
    const std::array texts{
        tr("not started"),     tr("deactivated"),         tr("starting"),   tr("missing"),   tr("another master's"),
        tr("parameter fault"), tr("configuration fault"), tr("bad answer"), tr("not ready"), tr("data exchange")};
    return texts.at(static_cast<std::size_t>(state));
}

SlaveState stateOf(const dp::Diagnosis& diagnosis) {
    for (const auto& [flag, state] : {std::pair(Flag::Deactivated, SlaveState::Deactivated),
                                      {Flag::StationNonExistent, SlaveState::Missing},
                                      {Flag::InvalidSlaveResponse, SlaveState::BadAnswer},
                                      {Flag::MasterLock, SlaveState::Locked},
                                      {Flag::PrmFault, SlaveState::ParameterFault},
                                      {Flag::NotSupported, SlaveState::ParameterFault},
                                      {Flag::CfgFault, SlaveState::ConfigurationFault},
                                      {Flag::PrmReq, SlaveState::Stopped},
                                      {Flag::StationNotReady, SlaveState::NotReady},
                                      {Flag::StatDiag, SlaveState::NotReady}}) {
        if (diagnosis.has(flag)) {
            return state;
        }
    }
    return SlaveState::DataExchange;
}

QString keyOf(dp::Mode mode) {
    return std::array{"offline", "stop", "clear", "operate"}.at(numberOf(mode));
}

std::optional<dp::Mode> modeOf(const QString& key) {
    const auto* found = std::ranges::find_if(kModes, [&](dp::Mode mode) { return keyOf(mode) == key; });
    return found == kModes.end() ? std::nullopt : std::optional(*found);
}

QString textOf(dp::Mode mode) {
    return std::array{tr("Offline"), tr("Stop"), tr("Clear"), tr("Operate")}.at(numberOf(mode));
}

void CycleTimes::add(double microseconds) {
    shortestUs = count == 0 ? microseconds : std::min(shortestUs, microseconds);
    longestUs = std::max(longestUs, microseconds);
    meanUs += (microseconds - meanUs) / static_cast<double>(++count);
}

const SlaveView* PlantView::at(int address) const {
    const auto found = std::ranges::find(slaves, address, [](const SlaveView& slave) { return slave.address.value(); });
    return found == slaves.end() ? nullptr : &*found;
}

Findings PlantView::findings() const {
    Findings all = ownFindings;
    for (const SlaveView& slave : slaves) {
        append(all, slave.findings);
    }
    return all;
}

Findings troublesIn(const dp::Diagnosis& diagnosis, int address, const Project* project,
                    const std::optional<Bytes>& actualCfg) {
    Findings findings = explainDiagnosis(address, diagnosis, project ? project->at(address) : nullptr, actualCfg);
    std::erase_if(findings, [](const Finding& finding) { return finding.severity == Severity::Note; });
    for (Finding& finding : findings) {
        finding.message = compose(tr("%1: %2"), labelOf(address, project), finding.message);
    }
    return findings;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a coroutine must own what it uses after its first wait
Task<Result<PlantView>> watchPlant(Online online, std::vector<Address> chosen,
                                   std::optional<std::chrono::milliseconds> time, PlantListener listener) {
    Link& link = online.link;
    if (chosen.empty() && slavesOf(link.project()).empty()) {
        co_return failure(tr("There is no slave to watch. Name a project that has some, or their addresses."));
    }
    const auto entered = co_await link.enter(online.stop);
    if (!entered) {
        co_return std::unexpected(entered.error());
    }
    const BitTime start = link.master().now();
    PlantView view;
    while (!online.stop.stop_requested() && (view.slaves.empty() || !time || view.time < time)) {
        std::vector<SlaveView> round;
        const std::vector<Address> slaves = chosen.empty() ? slavesOf(link.project()) : chosen;
        for (std::size_t next = 0; next < slaves.size() && !online.stop.stop_requested(); ++next) {
            auto slave = co_await look(link, slaves[next]);
            round.push_back(std::move(slave));
        }
        if (link.master().presence() == fdl::Master::Presence::Offline) {
            co_return link.interruption();
        }
        if (round.size() == slaves.size()) {
            view = {.time = link.timeSince(start), .slaves = std::move(round)};
            listener(view);
        }
        co_await link.wait(100ms, online.stop);
    }
    co_return view;
}

} // namespace bw::core
