#pragma once

#include "core/base/result.h"
#include "core/fms/pairing.h"

namespace bw::core {

/// What SyCon's cards poll with, and so what many slaves expect.
constexpr int kCustomaryPollSap = 58;

/// Whether DP has this SAP on that station (DP, annex 2-B).
bool isDpSap(const Station& station, int sap);
/// Those of its acyclic services.
bool isDpv1Sap(int sap);
/// One that no entry of the station has, and that neither DP, management nor polling needs.
std::optional<int> freeSap(const Station& station);
/// The SAP through which this master polls, or should.
std::optional<int> pollSapFor(const Station& master);

/// MMAC between masters, and otherwise MSAC.
lli::Type usualTypeFor(const Station& one, const Station& other);

/// The entry that `partner` needs to match this one.
lli::Entry counterpartOf(End end, const Station& partner);

struct Connected {
    int firstCref = 0;
    int secondCref = 0;
    QString summary;
};

/// Picks free SAPs and CREFs, and gives both stations their entry. Of a broadcast or multicast, `first` is the sender;
/// an entry that it has for that is used again. Nothing is changed if it fails.
Result<Connected> connectStations(Project& project, StationId first, StationId second, lli::Type type, lli::User user);

} // namespace bw::core
