#pragma once

#include "core/base/text.h"
#include "protocol/dp/diagnosis.h"
#include "protocol/dp/parameter_sets.h"

/// The state of a DP slave and the mode of its master, in words.
namespace bw::core {

enum class SlaveState : std::uint8_t {
    Stopped,
    Deactivated,
    Starting,
    Missing,
    Locked,
    ParameterFault,
    ConfigurationFault,
    BadAnswer,
    NotReady,
    DataExchange,
    NotPolled, ///< its master has stopped sending
};

/// The state's key, such as "data-exchange". It is never translated, as programs read it.
QString keyOf(SlaveState state);

QString textOf(SlaveState state);

/// The state that the diagnosis alone shows, including the flags that a master adds.
SlaveState stateOf(const dp::Diagnosis& diagnosis);

/// "operate": never translated.
QString keyOf(dp::Mode mode);

std::optional<dp::Mode> modeOf(const QString& key);

QString textOf(dp::Mode mode);
/// What a change to this mode does to a master's slaves.
QString effectOf(dp::Mode mode);
QString effectOfActivating(const QString& slave, bool active);

} // namespace bw::core
