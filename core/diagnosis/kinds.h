#pragma once

#include "core/diagnosis/fault.h"

namespace bw::core {

struct FaultCase;

struct KindInfo {
    enum class Shown : std::uint8_t {
        Always,
        WithEffects,    ///< It is no fault unless something has followed from it.
        WithAnyEffects, ///< The same, but then all its occurrences count.
        AsEffect,       ///< It is no fault by itself, but tells more of its cause.
        WhenLong,       ///< It is no fault if it is over within its `limit`, as when a slave is slow to start.
        WhileItLasts,   ///< It is a state, and no logbook keeps it.
        AgainstPlan,    ///< The same, and only where a bus is held to its project.
    };

    FaultKind kind;
    const char* key; ///< Logbooks store it, so it never changes.
    Rule rule;
    Severity severity; ///< while it lasts
    Shown shown;
    Finding (*words)(const FaultCase&);

    bool isAboutStations() const;
    bool isLogged() const { return shown != Shown::WhileItLasts && shown != Shown::AgainstPlan; }
};

const KindInfo& infoOf(FaultKind kind);
std::optional<FaultKind> faultKindNamed(const QString& key);

} // namespace bw::core
