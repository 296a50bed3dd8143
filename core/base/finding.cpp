#include "core/base/finding.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>

namespace bw::core {

bool Finding::isSameFault(const Finding& other) const {
    if (!course || !other.course) {
        Finding same = other;
        same.telegrams = telegrams; // later telegrams may show it too
        return *this == same;
    }
    return std::tie(rule, station, slot, stations, key) ==
           std::tie(other.rule, other.station, other.slot, other.stations, other.key);
}

QString nameOf(Severity severity) {
    constexpr std::array kNames{"error", "warning", "note"};
    return kNames.at(static_cast<std::size_t>(severity));
}

std::ptrdiff_t countOf(const Findings& findings, Severity severity) {
    return std::ranges::count(findings, severity, &Finding::severity);
}

QString summaryOf(const Findings& findings) {
    QStringList parts;
    const auto add = [&](Severity severity, const QString& one, const QString& many) {
        if (const auto count = countOf(findings, severity); count > 0) {
            parts << counted(count, one, many);
        }
    };
    add(Severity::Error, tr("%1 error"), tr("%1 errors"));
    add(Severity::Warning, tr("%1 warning"), tr("%1 warnings"));
    add(Severity::Note, tr("%1 note"), tr("%1 notes"));
    return parts.isEmpty() ? tr("No problems") : parts.join(", ");
}

void append(Findings& to, const Findings& more) {
    to.insert(to.end(), more.begin(), more.end());
}

} // namespace bw::core
