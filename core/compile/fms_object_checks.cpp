#include "core/compile/fms_flaws.h"
#include "core/model/fms_values.h"

#include <set>

namespace bw::core {
namespace {

/// What is left of the longest PDU beside a Write's header.
constexpr int kLongestWrite = 233;

void checkShape(const FmsObject& object, const Flaws::Place& here) {
    const fms::Object& description = object.description;
    const bool isRecord = description.kind == fms::Kind::Record;
    if (isRecord && (description.fields.empty() || std::ssize(description.fields) > fms::kMostElements)) {
        here.error(Rule::ObjectRange, "fields", compose(tr("a record has from 1 to %1 fields."), fms::kMostElements));
    }
    for (const fms::Component& component : isRecord ? description.fields : fms::Layout{description.element}) {
        const bool inRange = component.length >= 1 && component.length <= fms::kLongestElement;
        if (!hasValidLength(component) && (inRange || isRecord)) { // otherwise the range check reports it
            here.error(Rule::ObjectLength, isRecord ? "fields" : "length",
                       compose(tr("a %1 cannot have %2 bytes; %3 is usual."), nameOf(component.type), component.length,
                               componentOf(component.type).length));
        }
    }
    if (!object.isUsable()) {
        return;
    }
    const fms::Layout layout = description.layout();
    if (const auto value = startValue(layout, object.value); !value) {
        here.error(Rule::ObjectValue, "value", value.error().message);
    }
    if (lengthOf(layout) > kLongestWrite) {
        here.warning(Rule::ObjectLong, layout.size() > 1 && !isRecord ? "count" : "length",
                     compose(tr("its %1 bytes are more than the %2 that one Write can carry."), lengthOf(layout),
                             kLongestWrite));
    }
}

void checkRights(const fms::Protection& rights, const Flaws::Place& here) {
    if (rights.forPassword != fms::NoRights && rights.password == 0) {
        here.warning(Rule::RightsUnused, "password", tr("it gives rights to its password, and has none."));
    }
    if (rights.forGroups != fms::NoRights && rights.groups == 0) {
        here.warning(Rule::RightsUnused, "access_groups", tr("it gives rights to its groups, and has none."));
    }
    if (rights.all == fms::AllRights && (rights.password != 0 || rights.groups != 0)) {
        here.warning(Rule::RightsUnused, "access",
                     tr("anybody may read and write it, so its password and groups protect nothing."));
    }
}

} // namespace

void checkObjects(const Station& station, Flaws& flaws) {
    std::set<std::pair<int, int>> indices;
    for (const FmsObject& object : station.fms.objects) {
        const Flaws::Place here = flaws.at(station, object);
        here.checkRanges(object, objectFields(), Rule::ObjectRange);
        if (!indices.emplace(station.fms.crl.vfdPointers ? object.description.vfd : 0, object.description.index)
                 .second) {
            here.error(Rule::ObjectDoubled, "index", tr("an earlier object has the same index."));
        }
        if (toText(object.description.name).size() > fms::kLongestName) {
            here.warning(Rule::ObjectName, "name",
                         compose(tr("clients see only the first %1 characters of its name."), fms::kLongestName));
        }
        checkShape(object, here);
        checkRights(object.description.protection, here);
    }
}

} // namespace bw::core
