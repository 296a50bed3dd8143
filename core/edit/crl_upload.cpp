#include "core/edit/crl_upload.h"

#include "core/compile/crl_as_read.h"

namespace bw::core {

FmsStation withCrl(const Station& station, const lli::Crl& read) {
    const lli::Crl planned = asRead(station);
    FmsStation fms = station.fms;
    fms.management = read.management() != nullptr;
    fms.crl = read;
    fms.crl.entries.clear();
    for (lli::Entry entry : read.entries) {
        const lli::Entry* own = station.fms.crl.find(entry.cref);
        const bool isImplied = entry == lli::managementEntry(station.isMaster()) && station.speaksFms() && !own;
        const bool isSame = own && planned.find(entry.cref) && *planned.find(entry.cref) == entry;
        entry.jobTimerMs = own ? own->jobTimerMs : 0;
        if (!isImplied) {
            fms.crl.entries.push_back(isSame ? *own : entry);
        }
    }
    if (!station.fms.crl.pollSap && station.isMaster()) { // keep the poll SAP automatic if that gives the same SAP
        fms.crl.pollSap.reset();
        fms.crl.pollSap = fms.crl.pollListSap() == read.pollSap ? std::nullopt : read.pollSap;
    }
    return fms;
}

void upload(Project& project, int address, bool isMaster, const lli::Crl& read) {
    if (!project.at(address)) {
        project.add({.address = address, .kind = isMaster ? StationKind::FmsMaster : StationKind::FmsSlave});
    }
    Station& station = *project.find(project.at(address)->id);
    station.fms = withCrl(station, read);
}

} // namespace bw::core
