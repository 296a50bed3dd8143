#include "core/formats/extra_keys.h"

#include "core/base/text.h"

namespace bw::core {
namespace {

void putBytes(Json& json, const char* key, const Bytes& bytes) {
    if (!bytes.empty()) {
        json[key] = toHex(bytes);
    }
}

} // namespace

void readExtraKeys(JsonReader& json, Station& station) {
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
    if (!station.isDpSlave()) {
        return;
    }
    if (station.dp.watchdogBase1Ms) {
        json["watchdog_base_ms"] = *station.dp.watchdogBase1Ms ? 1 : 10;
    }
    putBytes(json, "dpv1_status", station.dp.dpv1Status);
    putBytes(json, "ext_prm", station.dp.extPrm);
}

} // namespace bw::core
