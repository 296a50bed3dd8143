#include "core/fma7/crl_transfer.h"

#include "core/fms/checks.h"
#include "core/fms/fields.h"

#include <algorithm>
#include <set>

namespace bw::core {
namespace {

using lli::Entry;
using lli::kManagementCref;

QString outlineOf(const Entry* entry) {
    if (!entry) {
        return {};
    }
    return compose(tr("%1 from SAP %2 to address %3, SAP %4"), nameOf(entry->type), sapText(entry->localSap),
                   fieldOf(entryFields(), "remote_address").get(*entry), sapText(entry->remoteSap));
}

template <class T>
void compare(std::vector<CrlDifference>& found, int cref, const T& stored, const T& wanted, const Fields<T>& fields) {
    const auto shown = [](const QString& text) { return text.isEmpty() ? tr("empty") : text; };
    for (const Field<T>& field : fields) {
        if (field.get(stored) != field.get(wanted)) {
            found.push_back({cref, field.key, tr(field.title), shown(field.get(stored)), shown(field.get(wanted))});
        }
    }
}

QString placeOf(int cref) {
    return cref == 0 ? tr("Header") : compose(tr("CREF %1"), cref);
}

bool bearsOn(const Finding& finding, const Project& project, const Station& station) {
    if (finding.stationId == station.id) {
        return !finding.index && finding.rule != "cref-gap";
    }
    const Station* other = finding.stationId ? project.find(*finding.stationId) : nullptr;
    const Entry* entry = other && finding.cref ? other->fms.crl.find(*finding.cref) : nullptr;
    return entry && entry->remoteAddress == station.address &&
           (finding.rule.endsWith("-mismatch") || finding.rule == "partner-missing");
}

} // namespace

QString StoredCrl::stateOf(const Entry& entry) const {
    return dynamic.contains(entry.cref) ? stateText(entry, dynamic.at(entry.cref).phase()) : QString();
}

QStringList crlHeadings() {
    return {tr("CREF"),    tr("State"),           tr("Type"),  tr("User"), tr("SAP"), tr("Partner"),
            tr("Its SAP"), tr("SCC RCC SAC RAC"), tr("Symbol")};
}

QStringList StoredCrl::cellsOf(const Entry& entry) const {
    const fma7::Dynamic now = dynamic.contains(entry.cref) ? dynamic.at(entry.cref) : fma7::Dynamic();
    const auto text = [&](const char* key) { return fieldOf(entryFields(), key).get(entry); };
    const auto withActual = [&](const QString& planned, const QString& actual) {
        return stateOf(entry) == "open" && actual != planned && actual != "all"
                   ? compose(tr("%1 (now %2)"), planned, actual)
                   : planned;
    };
    const auto [scc, rcc, sac, rac] = now.counters;
    return {toText(entry.cref),
            stateOf(entry),
            isConnectionless(entry.type) ? text("type") : text("type") + ' ' + text("attribute"),
            text("user"),
            text("local_sap"),
            withActual(text("remote_address"),
                       fieldOf(entryFields(), "remote_address").get({.remoteAddress = now.address})),
            withActual(text("remote_sap"), sapText(now.sap)),
            compose("%1/%2  %3/%4  %5/%6  %7/%8", scc, entry.scc, rcc, entry.rcc, sac, entry.sac, rac, entry.rac),
            text("symbol")};
}

QString StoredCrl::incompleteness() const {
    return isWhole()
               ? QString()
               : compose(
                     tr("Its header has %1 entries, and only %2 are there: a load has failed. Download a whole list."),
                     announced, crl.entries.size());
}

Bytes packEntry(Entry entry, int symbolLength) {
    entry.symbol = toText(entry.symbol).toLatin1().toStdString();
    return pack(fma7::FullEntry{entry}, symbolLength);
}

std::optional<fma7::FullEntry> unpackEntry(ByteView packed, int symbolLength) {
    auto full = fma7::unpackEntry(packed, symbolLength);
    if (full) {
        full->entry.symbol = QString::fromLatin1(full->entry.symbol.c_str()).toStdString();
    }
    return full;
}

lli::Crl asRead(const Station& station) {
    return asRead(runningCrlOf(station), station.isMaster());
}

lli::Crl asRead(const lli::Crl& running, bool onMaster) {
    fma7::Header header{0, running};
    header.crl.pollSap = onMaster ? running.pollListSap() : running.pollSap;
    lli::Crl crl = fma7::unpackHeader(pack(header))->crl;
    for (const Entry& entry : running.entries) {
        // Through the static part, as extensions without a dynamic part can look like one.
        Entry& read = crl.entries.emplace_back(
            *fma7::unpackStatic(pack(fma7::FullEntry{entry}, crl.symbolLength), crl.symbolLength));
        read.symbol = QString::fromLatin1(read.symbol.c_str()).toStdString();
    }
    std::ranges::stable_sort(crl.entries, {}, &Entry::cref);
    return crl;
}

FmsStation withCrl(const Station& station, const lli::Crl& read) {
    const lli::Crl planned = asRead(station);
    FmsStation fms = station.fms;
    fms.management = read.management() != nullptr;
    fms.crl = read;
    fms.crl.entries.clear();
    for (Entry entry : read.entries) {
        const Entry* own = station.fms.crl.find(entry.cref);
        const bool isImplied = entry == lli::managementEntry(station.isMaster()) && station.speaksFms() && !own;
        const bool isSame = own && planned.find(entry.cref) && *planned.find(entry.cref) == entry;
        entry.jobTimerMs = own ? own->jobTimerMs : 0;
        if (!isImplied) {
            fms.crl.entries.push_back(isSame ? *own : entry);
        }
    }
    if (!station.fms.crl.pollSap && station.isMaster()) { // leave it to be worked out, if that gives the same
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

QString CrlDifference::asChange() const {
    if (key.isEmpty()) {
        return stored.isEmpty() ? compose(tr("CREF %1 is added: %2."), cref, wanted)
                                : compose(tr("CREF %1 is removed: %2."), cref, stored);
    }
    return compose(tr("%1: %2 changes from %3 to %4."), placeOf(cref), title, stored, wanted);
}

QString CrlDifference::asComparison() const {
    if (key.isEmpty()) {
        return stored.isEmpty() ? compose(tr("CREF %1 is only in the project: %2."), cref, wanted)
                                : compose(tr("CREF %1 is only in the station: %2."), cref, stored);
    }
    return compose(tr("%1: %2 is %3 in the station, and %4 in the project."), placeOf(cref), title, stored, wanted);
}

std::vector<CrlDifference> differences(const lli::Crl& stored, const lli::Crl& wanted) {
    std::vector<CrlDifference> found;
    compare(found, 0, FmsStation{stored}, FmsStation{wanted}, stationFields());
    std::set<int> crefs;
    for (const lli::Crl* crl : {&stored, &wanted}) {
        std::ranges::transform(crl->entries, std::inserter(crefs, crefs.end()), &Entry::cref);
    }
    for (const int cref : crefs) {
        if (stored.find(cref) && wanted.find(cref)) {
            compare(found, cref, *stored.find(cref), *wanted.find(cref), entryFields());
        } else {
            found.push_back(
                {.cref = cref, .stored = outlineOf(stored.find(cref)), .wanted = outlineOf(wanted.find(cref))});
        }
    }
    return found;
}

Findings checkDownload(const Project& project, const Station& station, fma7::Origin origin) {
    Findings findings = checkFms(project);
    std::erase_if(findings, [&](const Finding& finding) { return !bearsOn(finding, project, station); });
    const auto add = [&](const char* rule, int cref, const QString& message) {
        findings.push_back({.rule = rule,
                            .message = compose(tr("%1, CREF %2: %3"), station.label(), cref, message),
                            .station = station.address,
                            .cref = cref,
                            .stationId = station.id,
                            .key = "crl.cref"});
    };
    const lli::Crl crl = asRead(station);
    const bool remote = origin == fma7::Origin::Remote;
    if (remote && crl.find(kManagementCref) && !crl.management()) {
        add("cref-management", kManagementCref,
            tr("over the bus, CREF 1 stays the management connection. Give this entry another CREF."));
    }
    int last = remote ? kManagementCref : 0;
    for (const Entry& entry : crl.entries) {
        if (entry.cref > last + 1) {
            add("cref-gap", entry.cref,
                compose(tr("there is no CREF %1, and a station takes its CRL only without gaps."), last + 1));
        }
        last = std::max(last, entry.cref);
    }
    return findings;
}

} // namespace bw::core
