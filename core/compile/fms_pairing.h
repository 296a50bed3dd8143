#pragma once

#include "core/model/project.h"

namespace bw::core {

/// An entry of a station's CRL. It points into a project.
struct End {
    const Station* station = nullptr;
    const lli::Entry* entry = nullptr;

    const lli::Entry* operator->() const { return entry; }
    /// False also for a master's entry that plays the slave.
    bool onMaster() const { return entry->isMastersEnd(station->isMaster()); }
    /// "station 2 (Server), CREF 3", for the middle of a sentence.
    QString label() const;

    auto operator<=>(const End&) const = default;
};

/// Two entries that belong together. `from` is the one that calls or sends, if only one does.
struct Pairing {
    End from;
    End to;
    bool exact = true; ///< if not, their addresses and SAPs only nearly match, and each is the other's best candidate
};

/// Finds the entries that belong together. An open entry or a sender may be in several pairings.
std::vector<Pairing> pairingsOf(const Project& project);

/// MMAC between masters, and otherwise MSAC.
lli::Type usualTypeFor(const Station& one, const Station& other);
/// The entry that `partner` needs to match this one.
lli::Entry counterpartOf(End end, const Station& partner);

} // namespace bw::core
