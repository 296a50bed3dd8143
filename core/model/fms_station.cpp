#include "core/model/fms_station.h"

#include "core/base/text.h"
#include "core/model/fms_values.h"
#include "core/model/project.h"
#include "protocol/fms/services.h"

#include <algorithm>

namespace bw::core {

bool FmsObject::isUsable() const {
    const fms::Layout layout = description.layout();
    return description.index >= fms::kFirstFreeIndex && description.index <= fms::kLastIndex && !layout.empty() &&
           std::ssize(layout) <= fms::kMostElements &&
           (description.kind != fms::Kind::Array || description.count == std::ssize(layout)) &&
           std::ranges::all_of(layout, hasValidLength);
}

const FmsObject* FmsStation::object(int index) const {
    const auto found = std::ranges::find(objects, index, [](const FmsObject& item) { return item.description.index; });
    return found == objects.end() ? nullptr : &*found;
}

int FmsStation::freeCref() const {
    std::vector<int> taken(crl.entries.size());
    std::ranges::transform(crl.entries, taken.begin(), &lli::Entry::cref);
    std::ranges::sort(taken);
    int cref = management ? lli::kManagementCref + 1 : 1;
    for (const int next : taken) {
        cref += next == cref ? 1 : 0;
    }
    return cref;
}

int FmsStation::freeIndex() const {
    constexpr int kCustomaryFirst = 100;
    const int last = objects.empty() ? 0 : objects.back().description.index;
    int index = last >= fms::kFirstFreeIndex && last < fms::kLastIndex - kMostObjects ? last : kCustomaryFirst;
    while (object(index)) {
        ++index;
    }
    return index;
}

const lli::Entry* impliedEntryOf(const Station& station) {
    static const std::array entries{lli::managementEntry(false), lli::managementEntry(true)};
    const lli::Crl& crl = station.fms.crl;
    const bool implied = station.fms.management && station.speaksFms() && !crl.find(lli::kManagementCref);
    return implied ? &entries.at(station.isMaster() ? 1 : 0) : nullptr;
}

std::vector<const lli::Entry*> entriesOf(const Station& station) {
    std::vector<const lli::Entry*> entries;
    if (const lli::Entry* implied = impliedEntryOf(station)) {
        entries.push_back(implied);
    }
    for (const lli::Entry& entry : station.fms.crl.entries) {
        entries.push_back(&entry);
    }
    return entries;
}

lli::Entry withUsualServices(lli::Entry entry, bool onMaster) {
    const bool between = entry.type == lli::Type::Mmac;
    const bool asks = entry.isConnection() && (between || onMaster);
    const bool answers = entry.isConnection() && (between || !onMaster);
    const bool isSource = isConnectionless(entry.type) ? entry.isSender() : !onMaster;
    const bool hasReports = !entry.usesFdl() && (isConnectionless(entry.type) || hasSlaveInitiative(entry.type));
    const bool reports = hasReports && isSource;
    const bool hears = hasReports && !isSource;
    const lli::Services confirmed =
        entry.user == lli::User::Fma7 ? lli::managementEntry(true).server : fms::Reading | fms::Writing;
    constexpr lli::Services kUnconfirmed = fms::Reporting | fms::Notifying;

    entry.scc = asks && !isCyclic(entry.type) ? 1 : 0;
    entry.rcc = answers && !isCyclic(entry.type) ? 1 : 0;
    entry.sac = reports && entry.isConnection() ? 1 : 0;
    entry.rac = hears && entry.isConnection() ? 1 : 0;
    entry.client = (asks ? confirmed : 0) | (reports ? kUnconfirmed : 0);
    entry.server = (answers ? confirmed : 0) | (hears ? kUnconfirmed : 0);
    return entry;
}

} // namespace bw::core
