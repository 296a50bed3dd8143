#pragma once

#include "core/base/rules.h"

#include <QString>

#include <algorithm>
#include <chrono>
#include <optional>
#include <vector>

namespace bw::core {

enum class Severity : std::uint8_t { Error, Warning, Note };

/// Identifies a station even while its address is being edited. It is not saved.
enum class StationId : int {};

/// When a fault on a bus came and went, on the clock of the telegrams.
struct Course {
    std::chrono::nanoseconds came{};
    std::optional<std::chrono::nanoseconds> went{}; ///< empty while it lasts
    std::int64_t count = 1;
    bool isTimed = true;

    bool operator==(const Course&) const = default;
};

/// Something that a user should know about a file, a project or a bus.
struct Finding {
    Severity severity = Severity::Error;
    AnyRule rule{};
    QString message{};
    QString advice{}; ///< what to try, where the message does not say

    std::optional<int> station{}; ///< the station's address
    std::optional<int> slot{};
    std::optional<int> line{};
    std::optional<int> column{};
    std::optional<int> cref{};
    std::optional<int> index{};            ///< of an FMS object
    bool fixable = false;                  ///< core::applyFix can follow its advice
    std::vector<std::int64_t> telegrams{}; ///< the numbers of some telegrams that show the problem

    /// Where the editor should go: to this station (empty: the bus), and there to the field for this text format key.
    std::optional<StationId> stationId{};
    QString key{};

    std::optional<Course> course{};
    std::vector<int> stations{};    ///< all that it is about, where these are several
    std::vector<Finding> effects{}; ///< what has followed from it, and needs no cure of its own

    bool isAbout(int address) const { return station == address || std::ranges::count(stations, address) > 0; }
    bool isOver() const { return course && course->went; }
    /// Whether both tell of one fault. The message of a finding with a course changes as the fault goes on.
    bool isSameFault(const Finding& other) const;

    QString fullText() const { return advice.isEmpty() ? message : message + ' ' + advice; }
    bool operator==(const Finding&) const = default;
};

using Findings = std::vector<Finding>;

/// "error", "warning" or "note": never translated, as programs read it.
QString nameOf(Severity severity);
std::ptrdiff_t countOf(const Findings& findings, Severity severity);
inline bool hasErrors(const Findings& findings) {
    return countOf(findings, Severity::Error) > 0;
}

/// "2 errors, 1 warning", or "No problems".
QString summaryOf(const Findings& findings);
void append(Findings& to, const Findings& more);

} // namespace bw::core
