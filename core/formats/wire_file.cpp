#include "core/formats/wire_file.h"

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/explain/wire_texts.h"
#include "core/formats/json_reader.h"

namespace bw::core {
namespace {

constexpr int kWireFormat = 1;

/// They are listed so that a reader sees what is known. The codecs have them built in.
constexpr auto kConfirmedWire = std::to_array<std::pair<const char*, int>>({
    {"lli.sap.fms", 0},
    {"lli.sap.fma7", 1},
    {"fms.length_escape", 15},
    {"fms.error.status", 0},
    {"fms.error.identify", 1},
    {"fms.error.read", 2},
    {"fms.error.write", 3},
    {"fms.error.get_od", 4},
    {"fms.feature.get_od_long", 0},
    {"fms.feature.read", 10},
    {"fms.feature.write", 11},
    {"fms.feature.event_notification", 19},
    {"fma7.class.request", 1},
    {"fma7.class.response", 2},
    {"fma7.class.error", 3},
    {"fma7.class.initiate", 4},
});

Result<> checkWire(const WireValues& wire, const std::map<WireValues::Item, std::size_t>& headerLengths) {
    for (const WireValues::Item item : WireValues::items()) {
        const std::string_view key = WireValues::keyOf(item);
        const auto [lowest, highest] = wire.rangeOf(item);
        if (WireValues::isHeader(item) &&
            (!wire.isAllowed(item) || (headerLengths.contains(item) &&
                                       std::cmp_not_equal(headerLengths.at(item), wire[WireValues::HeaderLength])))) {
            return failure(compose(tr("%1 must be bytes in hex, as many as lli.header_length says: %2."), key,
                                   wire[WireValues::HeaderLength]));
        }
        if (!wire.isAllowed(item)) {
            return failure(
                wire[item] >= lowest && wire[item] <= highest
                    ? compose(tr("%1 cannot be %2, as that bit is confirmed to mean something else."), key, wire[item])
                    : compose(tr("%1 must be a whole number from %2 to %3."), key, lowest, highest));
        }
        for (const WireValues::Item other : WireValues::items(WireValues::HeaderLength, item)) {
            if (wire.clash(item, other)) {
                return failure(compose(tr("%1 and %2 could not be told apart. Give them different values."),
                                       WireValues::keyOf(other), key));
            }
        }
    }
    return {};
}

} // namespace

std::vector<WireRow> rowsOf(const WireTable& table) {
    std::vector<WireRow> rows;
    for (const WireValues::Item item : WireValues::items()) {
        rows.push_back({toText(WireValues::keyOf(item)), valueText(table.values, item),
                        table.learnt.contains(item) ? "learnt" : "chosen", meaningOf(item)});
    }
    for (const auto& [key, value] : kConfirmedWire) {
        rows.push_back({key, toText(value), "confirmed", tr("It is from the standard, and cannot be changed")});
    }
    return rows;
}

Json toJson(const WireTable& table) {
    Json values = Json::object();
    for (const WireRow& row : rowsOf(table)) {
        values[row.key.toStdString()] = {
            {"value", row.key.startsWith("lli.header.") ? Json(row.value) : Json(row.value.toInt())},
            {"status", row.status},
            {"meaning", row.meaning}};
    }
    return {{"format", kWireFormat}, {"values", values}};
}

Json changedValuesOf(const WireTable& table) {
    const Json chosen = toJson(WireTable())["values"];
    Json values = toJson(table)["values"];
    for (const auto& entry : chosen.items()) {
        if (values[entry.key()] == entry.value()) {
            values.erase(entry.key());
        } else {
            values[entry.key()].erase("meaning");
        }
    }
    return values;
}

Result<WireTable> wireTableIn(const Json& values) {
    WireTable table;
    std::map<WireValues::Item, std::size_t> headerLengths;
    QStringList keys;
    std::ranges::transform(rowsOf(table), std::back_inserter(keys), &WireRow::key);
    for (const auto& entry : values.items()) {
        const QString key = toText(entry.key());
        const Json& given = entry.value();
        const Json value = given.is_object() ? given.value("value", Json()) : given;
        const auto place = keys.indexOf(key);
        if (place < 0) {
            return failure(compose(tr("\"%1\" is no wire value."), key) + suggestion(key, keys));
        }
        if (const auto confirmed = place - std::ssize(WireValues::items()); confirmed >= 0) {
            if (integerOf(value) != kConfirmedWire.at(confirmed).second) {
                return failure(compose(tr("%1 is confirmed to be %2, and cannot be changed."), key,
                                       kConfirmedWire.at(confirmed).second));
            }
            continue;
        }
        const auto item = static_cast<WireValues::Item>(place);
        const auto octets =
            WireValues::isHeader(item) && value.is_string() ? parseHex(value.get<std::string>()) : std::nullopt;
        const auto number =
            octets && !octets->empty() ? static_cast<std::int64_t>(bw::numberOf(*octets)) : integerOf(value);
        table.values.set(item, number && std::in_range<int>(*number) ? static_cast<int>(*number) : -1);
        if (octets) {
            headerLengths[item] = octets->size();
        }
        if (given.is_object() && given.value("status", Json()) == "learnt") {
            table.learnt.insert(item);
        }
    }
    BW_TRY(checkWire(table.values, headerLengths));
    return table;
}

Result<WireTable> readWireFile(const QString& path) {
    BW_TRY_VALUE(const std::string text, readTextFile(path, 1, tr("a file of wire values")));
    BW_TRY_VALUE(const Json json, parseJson(text, path, JsonKind::Other));
    if (!json.is_object() || !json.value("values", Json()).is_object()) {
        return failure(compose(tr("%1 has no wire values. \"fms wire\" writes a file to start from."), path));
    }
    if (integerOf(json.value("format", Json(kWireFormat))) != kWireFormat) {
        return failure(compose(tr("%1 is in a format that this version of Buswright does not know."), path));
    }
    const auto table = wireTableIn(json["values"]);
    return table ? table : failure(compose("%1: %2", path, table.error().message));
}

QByteArray wireFileOf(const WireTable& table) {
    return QByteArray::fromStdString(toJson(table).dump(2) + '\n');
}

} // namespace bw::core
