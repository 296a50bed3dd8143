#pragma once

#include "core/base/finding.h"

#include <chrono>

namespace bw::core {

/// Compares successive lists of findings, to tell when each fault came and went.
class DiagnosisHistory {
public:
    struct Entry {
        std::chrono::milliseconds time;
        Finding finding;
        std::optional<std::chrono::milliseconds> lasted{}; ///< set when it has gone

        /// "came", or "went after 2.5 s"
        QString changeText() const;
    };

    /// What has gone since the last call, and then what has come.
    std::vector<Entry> update(const Findings& now, std::chrono::milliseconds time);

private:
    std::vector<Entry> present_;
};

} // namespace bw::core
