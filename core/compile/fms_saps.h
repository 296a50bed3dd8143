#pragma once

#include "core/model/project.h"

/// Which SAPs a CRL entry may use.
namespace bw::core {

/// Whether an entry of the station's CRL has this local SAP.
bool usesSap(const Station& station, int sap);
/// The poll SAP of cards configured with SyCon, which many slaves therefore expect.
constexpr int kCustomaryPollSap = 58;
/// Whether DP uses this SAP on the station (DIN 19245-3, annex 2-B).
bool isDpSap(const Station& station, int sap);
/// Whether the acyclic services of DP-V1 have this SAP.
bool isDpv1Sap(int sap);
/// A SAP that no entry of the station has, and that neither DP, management nor polling needs.
std::optional<int> freeSap(const Station& station);
/// The SAP through which this master polls, or should.
std::optional<int> pollSapFor(const Station& master);

} // namespace bw::core
