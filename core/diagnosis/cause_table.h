#pragma once

#include "core/diagnosis/causes.h"

namespace bw::core {

/// One occurrence that may be the cause of another.
struct Suspicion {
    const Fault& cause;
    const Fault::Span& causeSpan;
    const Fault& effect;
    const Fault::Span& effectSpan;
    const Faults& all;
    const Project* names;
    Scope scope;

    /// How closely two things can be timed on this bus.
    Time margin() const;
    /// How long it may take until an effect shows.
    Time aftermath() const { return margin() * 3; }
    Time endOf(const Fault::Span& span) const { return span.lasts() ? std::max(all.now, span.came) : span.went; }
    Time lengthOf(const Fault::Span& span) const { return endOf(span) - span.came; }
};

struct CauseRule {
    enum class Relation : std::uint8_t { Explains, RulesOut };
    /// Whom the effect must be about.
    enum class Who : std::uint8_t {
        Anyone,
        Same,      ///< only stations that the cause is about. A wrong address is about the one that answers, too.
        ItsSlaves, ///< The cause is about their master.
        Others,    ///< neither of those
    };
    /// When the effect must be.
    enum class When : std::uint8_t {
        Within,      ///< It begins during the cause or just after it, and ends soon after it.
        Overlapping, ///< They share some time, or nearly, and it ends soon after the cause.
        Outlasting,  ///< The same, but it may go on.
        Following,   ///< It begins just after the cause begins, and may outlast it.
        Covered,     ///< It lies between the first occurrence of the cause and the last, or nearly.
    };

    std::vector<FaultKind> causes;
    Relation relation;
    std::vector<FaultKind> effects;
    Who who;
    When when;
    bool (*condition)(const Suspicion&) = nullptr;
};

/// For each occurrence, the first row that fits counts.
const std::vector<CauseRule>& causeTable();

/// Whether there is no more noise than the telegrams that were cut off when these stations went or came.
bool comesFromEdgesOf(const Fault& outages, const Fault& noise);

} // namespace bw::core
