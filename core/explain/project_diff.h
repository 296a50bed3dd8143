#pragma once

#include "core/model/project.h"

namespace bw::core {

/// One thing in which two projects differ.
struct ProjectChange {
    enum class Kind : std::uint8_t { Added, Removed, Changed };

    Kind kind = Kind::Changed;
    QString where{}; ///< "Station 8 (Filler I/O), slot 3"
    QString what{};  ///< "Range of input 0"
    QString before{};
    QString after{};
    Finding place{}; ///< station, slot, CREF, index and key, as the later project has them

    /// "Station 8 (Filler I/O), slot 3: Range of input 0: 4..20 mA became 0..10 V"
    QString text() const;
};

/// "added", "removed" or "changed": never translated, as programs read it.
QString keyOf(ProjectChange::Kind kind);

/// Lists the changes, ignoring those without effect, such as the order of stations or a default that is spelt out.
/// Recognises a station at a new address, and modules that an insertion has shifted.
std::vector<ProjectChange> diffProjects(const Project& before, const Project& after);

} // namespace bw::core
