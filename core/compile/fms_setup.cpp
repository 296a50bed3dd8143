#include "core/compile/fms_setup.h"

#include "core/base/text.h"
#include "core/model/fms_values.h"

namespace bw::core {

lli::Crl runningCrlOf(const Station& station) {
    lli::Crl crl = station.fms.crl;
    if (const lli::Entry* implied = impliedEntryOf(station)) {
        crl.entries.insert(crl.entries.begin(), *implied);
    }
    for (lli::Entry& entry : crl.entries) {
        entry.symbol = toText(entry.symbol).toLatin1().toStdString();
        if (entry.password || entry.accessGroups) { // both travel in one extension, so neither can be left out
            entry.password = entry.password.value_or(station.fms.settings.password);
            entry.accessGroups = entry.accessGroups.value_or(station.fms.settings.accessGroups);
        }
    }
    return crl;
}

fms::Setup setupOf(const Station& station, const lli::Wire& wire) {
    fms::Setup setup{runningCrlOf(station), station.fms.settings, {}, {}, wire};
    constexpr qsizetype kLongestText = 64; // the three identity texts must fit in one PDU
    const auto latin1 = [](const QString& text) { return text.left(kLongestText).toLatin1().toStdString(); };
    setup.identity = {station.gsd ? latin1(toText(station.gsd->device.vendor())) : "Buswright", latin1(station.title()),
                      BUSWRIGHT_VERSION};
    for (const FmsObject& object : station.fms.objects) {
        if (object.isUsable()) {
            const fms::Layout layout = object.description.layout();
            auto& item =
                setup.objects.emplace_back(object.description, startValue(layout, object.value).value_or(Bytes()));
            item.object.name = latin1(toText(item.object.name));
        }
    }
    return setup;
}

} // namespace bw::core
