#include "core/formats/fms_text.h"

#include "core/model/fms_fields.h"
#include "core/model/fms_values.h"

namespace bw::core {
namespace {

using Form = FieldInfo::Form;

QString scalarText(const Json& value) {
    if (value.is_object() && value.contains("type")) { // a record's field
        const QString type = scalarText(value["type"]);
        return (value.contains("name") ? scalarText(value["name"]) + ": " : "") +
               (value.contains("length") ? compose("%1[%2]", type, scalarText(value["length"])) : type);
    }
    return toText(value.is_string() ? value.get<std::string>() : value.dump());
}

QString fieldTextOf(const Json& value, Form form) {
    if (!value.is_array() || (form != Form::Set && form != Form::List && form != Form::Values)) {
        return scalarText(value);
    }
    QStringList parts;
    std::ranges::transform(value, std::back_inserter(parts), scalarText);
    if (form == Form::Values) {
        return joinValues(parts);
    }
    return form == Form::Set && parts.isEmpty() ? QString(kNone) : parts.join(", ");
}

template <class T>
Given givenIn(JsonReader& json, const Fields<T>& fields) {
    Given given;
    for (const FieldInfo& field : fields) {
        if (const Json* value = json.any(field.key)) {
            given[field.key] = fieldTextOf(*value, field.form);
        }
    }
    return given;
}

Complaint complaintTo(JsonReader& json) {
    return
        [&json](const QString&, const QString& message) { json.complain(Severity::Error, Rule::WrongType, message); };
}

/// `make` turns what each object of the list gives into a record.
template <class T>
void readList(JsonReader& station, const char* key, const Fields<T>& fields, std::vector<T>& records, int limit,
              const std::function<T(const Given&, const Complaint&)>& make) {
    const Json* list = station.list(key);
    if (list && std::ssize(*list) > limit) {
        station.complain(Severity::Error, Rule::TooMany,
                         compose(tr("\"%1\" has more than %2 entries, which is the limit."), key, limit));
        return;
    }
    for (std::size_t position = 0; list && position < list->size(); ++position) {
        const Json& item = (*list)[position];
        if (!item.is_object()) {
            station.wrongType(key, item, tr("an object in { }"));
            continue;
        }
        JsonReader json = station.within(item, compose(tr("entry %1 of \"%2\""), position + 1, key));
        records.push_back(make(givenIn(json, fields), complaintTo(json)));
        json.finish();
    }
}

Json numberOrText(const QString& text) {
    const auto number = parseInteger(text);
    return number ? Json(*number) : Json(text);
}

Json jsonOf(const QString& text, Form form) {
    Json list = Json::array();
    switch (form) {
    case Form::Number: return numberOrText(text);
    case Form::Switch: return text == "true";
    case Form::Set: std::ranges::transform(wordsIn(text), std::back_inserter(list), numberOrText); return list;
    case Form::List: std::ranges::copy(text.split(", ", Qt::SkipEmptyParts), std::back_inserter(list)); return list;
    default: return text;
    }
}

/// The fields that differ from `usual`, and those of `always` that apply.
template <class T>
Json jsonOf(const T& record, const Fields<T>& fields, const T& usual, const QStringList& always = {}) {
    Json json = Json::object();
    for (const Field<T>& field : fields) {
        const QString text = field.get(record);
        if (text != field.get(usual) || (always.contains(field.key) && field.applies(record))) {
            json[field.key] = jsonOf(text, field.form);
        }
    }
    return json;
}

} // namespace

void readFms(JsonReader& json, Station& station) {
    FmsStation& fms = station.fms;
    assignAll(fms, stationFields(), givenIn(json, stationFields()), complaintTo(json));
    readList<lli::Entry>(
        json, "crl", entryFields(), fms.crl.entries, kMostCrlEntries,
        [&](const Given& given, const Complaint& complain) { return entryFrom(given, station, complain); });
    readList<FmsObject>(
        json, "objects", objectFields(), fms.objects, kMostObjects,
        [&](const Given& given, const Complaint& complain) { return objectFrom(given, station, complain); });
}

Json headerJson(const lli::Crl& crl) {
    Json json = jsonOf(FmsStation{crl}, stationFields(), FmsStation(),
                       {"poll_sap", "setup_time_ms", "symbol_length", "vfd_pointers"});
    json["poll_sap"] = crl.pollSap ? json["poll_sap"] : Json();
    return json;
}

Json toJson(const lli::Entry& entry) {
    // Fields whose default depends on the entry's type are always written.
    return jsonOf(entry, entryFields(), lli::Entry(),
                  {"cref", "type", "user", "attribute", "local_sap", "remote_address", "remote_sap", "scc", "rcc",
                   "sac", "rac", "client", "server", "pdu_send", "pdu_receive", "control_interval_ms"});
}

Json toJson(const FmsObject& object) {
    if (!hasValue(object.description.kind)) {
        return {{"index", object.description.index},
                {"name", object.description.name},
                {"kind", nameOf(object.description.kind)}};
    }
    const FmsObject usual{{.element = {.length = componentOf(object.description.element.type).length}}};
    Json json = jsonOf(object, objectFields(), usual, {"index", "kind", "type", "length", "count", "fields"});
    const fms::Layout layout = object.description.layout();
    const QStringList values = splitValues(object.value, layout.size() > 1);
    Json typed = Json::array();
    for (qsizetype position = 0; position < values.size() && position < std::ssize(layout); ++position) {
        typed.push_back(valueJson(layout[position].type, values[position]));
    }
    // Write the values as JSON values only if they read back exactly as they were typed.
    if (!typed.empty() && fieldTextOf(typed, Form::Values) == object.value) {
        const bool several =
            object.description.kind == fms::Kind::Array || object.description.kind == fms::Kind::Record;
        json["value"] = several ? typed : typed.front();
    }
    return json;
}

void writeFms(Json& json, const Station& station) {
    json.update(jsonOf(station.fms, stationFields(), FmsStation()));
    for (const lli::Entry& entry : station.fms.crl.entries) {
        json["crl"].push_back(toJson(entry));
    }
    for (const FmsObject& object : station.fms.objects) {
        json["objects"].push_back(toJson(object));
    }
}

} // namespace bw::core
