#include "core/explain/slave_state.h"

#include <algorithm>

namespace bw::core {
namespace {

using dp::Flag;

constexpr std::array kModes{dp::Mode::Offline, dp::Mode::Stop, dp::Mode::Clear, dp::Mode::Operate};

std::size_t positionOf(dp::Mode mode) {
    return std::ranges::find(kModes, mode) - kModes.begin();
}

} // namespace

QString keyOf(SlaveState state) {
    constexpr std::array kKeys{"stopped",         "deactivated",         "starting",   "missing",   "locked",
                               "parameter-fault", "configuration-fault", "bad-answer", "not-ready", "data-exchange",
                               "not-polled"};
    return kKeys.at(static_cast<std::size_t>(state));
}

QString textOf(SlaveState state) {
    const std::array texts{
        tr("not started"),     tr("deactivated"),         tr("starting"),   tr("missing"),   tr("another master's"),
        tr("parameter fault"), tr("configuration fault"), tr("bad answer"), tr("not ready"), tr("data exchange"),
        tr("not polled")};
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
    return std::array{"offline", "stop", "clear", "operate"}.at(positionOf(mode));
}

std::optional<dp::Mode> modeOf(const QString& key) {
    for (const dp::Mode mode : kModes) {
        if (keyOf(mode) == key) {
            return mode;
        }
    }
    return std::nullopt;
}

QString textOf(dp::Mode mode) {
    return std::array{tr("Offline"), tr("Stop"), tr("Clear"), tr("Operate")}.at(positionOf(mode));
}

QString effectOf(dp::Mode mode) {
    if (mode == dp::Mode::Operate) {
        return tr("The slaves will be started, and their outputs switched as the master has them.");
    }
    return mode == dp::Mode::Clear ? tr("The slaves will exchange data, with all outputs at zero.")
                                   : tr("All outputs will be set to zero, and the slaves unlocked.");
}

QString effectOfActivating(const QString& slave, bool active) {
    return compose(active ? tr("%1 will be started, and its outputs switched as its master has them.")
                          : tr("%1 will be unlocked, with its outputs at zero, and left out of the cycle."),
                   slave);
}

} // namespace bw::core
