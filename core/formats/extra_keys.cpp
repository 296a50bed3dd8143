#include "core/formats/extra_keys.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

template <class T>
void putUnlessEmpty(Json& json, const char* key, const T& value) {
    if (value != T()) {
        json[key] = value;
    }
}

} // namespace

void readExtraKeys(JsonReader& json, Station& station) {
    station.place = {json.text("location").value_or(QString()).toStdString(),
                     json.text("comment").value_or(QString()).toStdString(), json.integer("cable_position"),
                     json.integer("cable_m"), json.boolean("repeater_before").value_or(false)};
    if (!station.isDpSlave()) {
        return;
    }
    if (const auto base = json.integer("watchdog_base_ms"); base == 1 || base == 10) {
        station.dp.watchdogBase1Ms = base == 1;
    } else if (base) {
        json.wrongType("watchdog_base_ms", *base, tr("1 or 10"));
    }
    station.dp.dpv1Status = json.bytes("dpv1_status").value_or(Bytes());
    station.dp.extPrm = json.bytes("ext_prm").value_or(Bytes());
}

void writeExtraKeys(Json& json, const Station& station) {
    putUnlessEmpty(json, "location", station.place.location);
    putUnlessEmpty(json, "comment", station.place.comment);
    putUnlessEmpty(json, "cable_position", station.place.cablePosition);
    putUnlessEmpty(json, "cable_m", station.place.cableMetres);
    putUnlessEmpty(json, "repeater_before", station.place.repeaterBefore);
    if (!station.isDpSlave()) {
        return;
    }
    if (station.dp.watchdogBase1Ms) {
        json["watchdog_base_ms"] = *station.dp.watchdogBase1Ms ? 1 : 10;
    }
    putUnlessEmpty(json, "dpv1_status", toHex(station.dp.dpv1Status));
    putUnlessEmpty(json, "ext_prm", toHex(station.dp.extPrm));
}

} // namespace bw::core
