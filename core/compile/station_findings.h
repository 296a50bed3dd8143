#pragma once

#include "core/model/project.h"

namespace bw::core {

/// Collects findings about one station, each with its place and a message that starts by naming it.
class StationFindings {
public:
    StationFindings(const Station& station, Findings& findings) : station_(&station), findings_(&findings) {}

    /// A collector for findings about this station's module at `position`.
    StationFindings inSlot(std::size_t position) const;

    void add(Severity severity, Rule rule, const char* key, const QString& message) const;
    void error(Rule rule, const char* key, const QString& message) const { add(Severity::Error, rule, key, message); }
    void warning(Rule rule, const char* key, const QString& message) const {
        add(Severity::Warning, rule, key, message);
    }

    /// Whether to add "Did you mean" hints. The search is slow, so only the first few findings get them.
    bool wantsHints() const { return findings_->size() < 4; }

private:
    const Station* station_;
    Findings* findings_;
    std::optional<int> slot_;
};

} // namespace bw::core
