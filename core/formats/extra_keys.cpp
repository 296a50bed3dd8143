#include "core/formats/extra_keys.h"

#include "core/base/text.h"
#include "core/formats/wire_file.h"
#include "core/model/station_fields.h"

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
    const Field<Station>& profile = fieldOf(settingFields(), "device_profile");
    if (const QString text = json.text(profile.key).value_or(QString()); !profile.set(station, text)) {
        json.wrongType(profile.key, text, profile.expectation());
    }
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
    putUnlessEmpty(json, "device_profile", fieldOf(settingFields(), "device_profile").get(station));
}

void readExtraKeys(JsonReader& json, Project& project) {
    for (const Field<Project>& field : imprintFields()) {
        field.set(project, json.text(field.key).value_or(QString()));
    }
    const Json* values = json.object("fms_wire");
    if (const auto wire = values ? wireTableIn(*values) : WireTable()) {
        project.wire = *wire;
    } else {
        json.complain(Severity::Error, Rule::WireValue, wire.error().message);
    }
}

void writeExtraKeys(Json& json, const Project& project) {
    for (const Field<Project>& field : imprintFields()) {
        putUnlessEmpty(json, field.key, field.get(project));
    }
    if (project.wire != WireTable()) {
        json["fms_wire"] = changedValuesOf(project.wire);
    }
}

void readExtraKeys(JsonReader& json, Signal& signal) {
    signal.unit = json.text("unit").value_or(QString());
    signal.comment = json.text("comment").value_or(QString());
    signal.tested = json.text("tested").value_or(QString());
    if (const Json* scale = json.list("scale");
        scale && scale->size() == 4 && std::ranges::all_of(*scale, &Json::is_number)) {
        signal.scale = Scale{{(*scale)[0], (*scale)[1]}, {(*scale)[2], (*scale)[3]}};
    } else if (scale) {
        json.wrongType("scale", *scale, tr("four numbers: two raw ones, and the two values that they stand for"));
    }
}

void writeExtraKeys(Json& json, const Signal& signal) {
    putUnlessEmpty(json, "unit", signal.unit);
    if (const auto& scale = signal.scale) {
        json["scale"] = {scale->raw[0], scale->raw[1], scale->value[0], scale->value[1]};
    }
    putUnlessEmpty(json, "tested", signal.tested);
    putUnlessEmpty(json, "comment", signal.comment);
}

} // namespace bw::core
