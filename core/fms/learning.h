#pragma once

#include "core/base/finding.h"
#include "core/base/result.h"
#include "core/model/project.h"

namespace bw::core {

struct LearntWire {
    WireTable table; ///< with what was learnt before, unless the traffic says otherwise
    std::map<WireValues::Item, std::vector<std::int64_t>> shown{}; ///< what this capture has taught, by these telegrams
    Findings findings{};

    /// The telegrams that show why the traffic fits no table.
    std::set<std::int64_t> misfits() const;
    /// For one value: its telegrams, or what to record next.
    QString remarkOn(WireValues::Item item) const;
    QString summary() const;
};

/// Works the wire values out from a capture. It starts from the project's, and uses the project's CRL entries.
Result<LearntWire> learnWire(const QString& capture, const Project& project);

/// Copies just these telegrams to a pcap file.
Result<> copyTelegrams(const QString& capture, const std::set<std::int64_t>& numbers, const QString& target);

} // namespace bw::core
