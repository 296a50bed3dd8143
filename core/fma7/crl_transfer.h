#pragma once

#include "core/base/result.h"
#include "core/project/project.h"
#include "protocol/fma7/crl_codec.h"
#include "protocol/fma7/pdu.h"

/// Between the CRL of a project's station and that of the real one. A list "as read" has only what FMA7 carries, its
/// entries in ascending order with CREF 1 spelled out, and its symbols in UTF-8.
namespace bw::core {

/// What Read-CRL has given.
struct StoredCrl {
    lli::Crl crl{};
    std::map<int, fma7::Dynamic> dynamic{}; ///< by CREF, if the station tells
    int announced = 0;                      ///< by the header; more than there are after a load that has failed

    bool isWhole() const { return std::ssize(crl.entries) == announced; }
    /// "open", "closed", "opening" or "closing"; "ready" for what needs no opening; empty if it is not told.
    QString stateOf(const lli::Entry& entry) const;
    /// A row beneath `crlHeadings`.
    QStringList cellsOf(const lli::Entry& entry) const;
    /// In words; empty if it is whole.
    QString incompleteness() const;
};

QStringList crlHeadings();

Bytes packEntry(lli::Entry entry, int symbolLength);
std::optional<fma7::FullEntry> unpackEntry(ByteView packed, int symbolLength);

/// What would be read from a station that has been loaded with the project's list.
lli::Crl asRead(const Station& station);
/// The same for a list that a stack works with.
lli::Crl asRead(const lli::Crl& running, bool onMaster);

/// The station with a list that was read. What FMA7 does not carry, or what is the same, stays as the project has it.
FmsStation withCrl(const Station& station, const lli::Crl& read);
/// The same within a project, which gains the station if it lacks it.
void upload(Project& project, int address, bool isMaster, const lli::Crl& read);

struct CrlDifference {
    int cref = 0;    ///< 0 for the header
    QString key{};   ///< empty if one side lacks the whole entry
    QString title{}; ///< of the attribute
    QString stored{};
    QString wanted{};

    /// "CREF 3: SCC changes from 1 to 2."
    QString asChange() const;
    /// "CREF 3: SCC is 1 in the station, and 2 in the project."
    QString asComparison() const;
};

/// Of two lists as read.
std::vector<CrlDifference> differences(const lli::Crl& stored, const lli::Crl& wanted);

/// The project's findings that bear on this station's CRL, at either end, and what a download itself needs.
Findings checkDownload(const Project& project, const Station& station, fma7::Origin origin);

} // namespace bw::core
