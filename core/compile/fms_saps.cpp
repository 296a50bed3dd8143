#include "core/compile/fms_saps.h"

#include <algorithm>

namespace bw::core {

bool usesSap(const Station& station, int sap) {
    return std::ranges::any_of(station.fms.crl.entries, [&](const lli::Entry& entry) { return entry.localSap == sap; });
}

bool isDpv1Sap(int sap) {
    return sap >= 49 && sap <= 51;
}

bool isDpSap(const Station& station, int sap) {
    constexpr int kMasterToMaster = 54;
    const int first = station.isMaster() ? kMasterToMaster : kMasterToMaster + 1;
    const bool speaksDpv1 =
        station.isDpSlave() &&
        station.dp.dpv1.value_or(station.gsd && station.gsd->device.settings.flag(gsd::Key::Dpv1Slave));
    return station.isDp() &&
           ((speaksDpv1 && isDpv1Sap(sap)) || sap == lli::kNil || (sap >= first && sap < lli::kBroadcastSap));
}

std::optional<int> freeSap(const Station& station) {
    constexpr int kFirstFreeSap = 2;
    constexpr int kFirstOfDpv1 = 48;
    for (int sap = kFirstFreeSap; sap < (station.isDp() ? kFirstOfDpv1 : lli::kBroadcastSap); ++sap) {
        if (!usesSap(station, sap) && sap != kCustomaryPollSap && sap != station.fms.crl.pollSap) {
            return sap;
        }
    }
    return std::nullopt;
}

std::optional<int> pollSapFor(const Station& master) {
    if (const auto sap = master.fms.crl.pollListSap()) {
        return sap;
    }
    return master.isDp() || usesSap(master, kCustomaryPollSap) ? freeSap(master) : kCustomaryPollSap;
}

} // namespace bw::core
