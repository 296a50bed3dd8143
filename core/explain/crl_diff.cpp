#include "core/explain/crl_diff.h"

#include "core/model/fms_fields.h"

#include <algorithm>
#include <set>

namespace bw::core {
namespace {

QString outlineOf(const lli::Entry* entry) {
    if (!entry) {
        return {};
    }
    return compose(tr("%1 from SAP %2 to address %3, SAP %4"), nameOf(entry->type), sapText(entry->localSap),
                   fieldOf(entryFields(), "remote_address").get(*entry), sapText(entry->remoteSap));
}

template <class T>
void addDifferences(std::vector<CrlDifference>& found, int cref, const T& stored, const T& wanted,
                    const Fields<T>& fields) {
    const auto shown = [](const QString& text) { return text.isEmpty() ? tr("empty") : text; };
    for (const Field<T>& field : fields) {
        if (field.get(stored) != field.get(wanted)) {
            found.push_back({cref, field.key, tr(field.title), shown(field.get(stored)), shown(field.get(wanted))});
        }
    }
}

QString partName(int cref) {
    return cref == 0 ? tr("Header") : compose(tr("CREF %1"), cref);
}

} // namespace

QString CrlDifference::asChange() const {
    if (key.isEmpty()) {
        return stored.isEmpty() ? compose(tr("CREF %1 is added: %2."), cref, wanted)
                                : compose(tr("CREF %1 is removed: %2."), cref, stored);
    }
    return compose(tr("%1: %2 changes from %3 to %4."), partName(cref), title, stored, wanted);
}

QString CrlDifference::asComparison() const {
    if (key.isEmpty()) {
        return stored.isEmpty() ? compose(tr("CREF %1 is only in the project: %2."), cref, wanted)
                                : compose(tr("CREF %1 is only in the station: %2."), cref, stored);
    }
    return compose(tr("%1: %2 is %3 in the station, and %4 in the project."), partName(cref), title, stored, wanted);
}

std::vector<CrlDifference> differences(const lli::Crl& stored, const lli::Crl& wanted) {
    std::vector<CrlDifference> found;
    addDifferences(found, 0, FmsStation{stored}, FmsStation{wanted}, stationFields());
    std::set<int> crefs;
    for (const lli::Crl* crl : {&stored, &wanted}) {
        std::ranges::transform(crl->entries, std::inserter(crefs, crefs.end()), &lli::Entry::cref);
    }
    for (const int cref : crefs) {
        if (stored.find(cref) && wanted.find(cref)) {
            addDifferences(found, cref, *stored.find(cref), *wanted.find(cref), entryFields());
        } else {
            found.push_back(
                {.cref = cref, .stored = outlineOf(stored.find(cref)), .wanted = outlineOf(wanted.find(cref))});
        }
    }
    return found;
}

} // namespace bw::core
