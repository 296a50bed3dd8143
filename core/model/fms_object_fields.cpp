#include "core/model/fms_fields.h"
#include "core/model/fms_values.h"
#include "core/model/project.h"

#include <QRegularExpression>

#define N(text) QT_TRANSLATE_NOOP("bw::core", text)

namespace bw::core {
namespace {

using fms::Kind;
using Form = FieldInfo::Form;

/// "speed: uint16, float, visible-string[8]"
std::optional<fms::Layout> parseFields(const QString& text) {
    static const QRegularExpression separator("[,;]");
    static const QRegularExpression form(R"(^(?:([^:]*):)?([^:\[(]+)(?:[\[(]\s*(\d{1,4})\s*[\])])?$)");
    fms::Layout layout;
    for (const QString& part : text.trimmed().split(separator, Qt::SkipEmptyParts)) {
        const auto match = form.match(part.trimmed());
        const auto type = dataTypeOf(match.captured(2));
        if (!type) {
            return std::nullopt;
        }
        layout.push_back({*type, match.hasCaptured(3) ? match.captured(3).toInt() : componentOf(*type).length,
                          match.captured(1).trimmed().toStdString()});
    }
    return layout;
}

bool setType(FmsObject& object, const QString& text) {
    const auto type = dataTypeOf(text);
    if (type && type != object.description.element.type) {
        object.description.element = componentOf(*type);
    }
    return type.has_value();
}

bool setFields(FmsObject& object, const QString& text) {
    const auto layout = parseFields(text);
    object.description.fields = layout.value_or(object.description.fields);
    return layout.has_value();
}

Fields<FmsObject> makeObjectFields() {
    using Make = FieldMaker<FmsObject>;
    const auto in = [](auto member) { return [=](auto& object) -> auto& { return object.description.*member; }; };
    const auto inRights = [](auto member) {
        return [=](auto& object) -> auto& { return object.description.protection.*member; };
    };
    const auto is = [](Kind kind) { return [=](const FmsObject& object) { return object.description.kind == kind; }; };
    const auto hasLength = [](const FmsObject& object) {
        const fms::Component& element = object.description.element;
        return object.description.kind != Kind::Record && element.length != fixedLength(element.type);
    };
    const QStringList rights{"read", "write"};
    // clang-format off
    return {
        Make::number({"index", N("Index"), N("The number by which clients name the object. Up to 14 are the data types'.")},
                     in(&fms::Object::index), fms::kFirstFreeIndex, fms::kLastIndex),
        Make::text({"name", N("Name"), N("Up to 32 characters. Clients see it if they may use the long form of GetOD.")},
                   in(&fms::Object::name)),
        Make::choice({"kind", N("Kind"), N("One value, several of one type, several of any types, or an event that is only sent.")},
                     in(&fms::Object::kind),
                     {{"simple", static_cast<int>(Kind::Simple)}, {"array", static_cast<int>(Kind::Array)},
                      {"record", static_cast<int>(Kind::Record)}, {"event", static_cast<int>(Kind::Event)},
                      {"standard", static_cast<int>(Kind::Simple)}}),
        {{"type", N("Type"), N("The data type of the value, or of each element."), Form::Choice, dataTypeNames()},
         [](const FmsObject& object) { return nameOf(object.description.element.type); }, setType,
         std::not_fn(is(Kind::Record))},
        Make::number({"length", N("Length"), N("In bytes, of a string. A time has 4, or 6 with days.")},
                     [](auto& object) -> auto& { return object.description.element.length; }, 1, fms::kLongestElement)
            .when(hasLength),
        Make::number({"count", N("Elements"), N("How many the array has. Subindex 1 is the first.")},
                     in(&fms::Object::count), 1, fms::kMostElements).when(is(Kind::Array)),
        {{"fields", N("Fields"), N("The record's types, each with a name if you like: speed: uint16, float, visible-string[8]"), Form::List},
         [](const FmsObject& object) { return typeText({.kind = Kind::Record, .fields = object.description.fields}); },
         setFields, is(Kind::Record)},
        {{"value", N("Value"), N("What it starts with, in the simulator and when we stand in for the station. Put semicolons between several."), Form::Values},
         [](const FmsObject& object) { return object.value; },
         [](FmsObject& object, const QString& text) {
             object.value = text;
             return true;
         }},
        Make::mask({"access", N("Anybody may"), N("The rights of every client.")}, inRights(&fms::Protection::all), rights),
        Make::mask({"group_access", N("Its groups may"), N("The rights of a client that is in one of the object's groups.")},
                   inRights(&fms::Protection::forGroups), rights),
        Make::groups({"access_groups", N("Groups"), N("The object's access groups.")}, inRights(&fms::Protection::groups)),
        Make::mask({"password_access", N("Its password may"), N("The rights of a client that shows the object's password.")},
                   inRights(&fms::Protection::forPassword), rights),
        Make::number({"password", N("Password"), N("The object's password; 0 is none.")},
                     inRights(&fms::Protection::password), 0, 255),
        Make::number({"vfd", N("VFD"), N("The virtual device that has the object. It counts only if the CRL's header allows several.")},
                     in(&fms::Object::vfd), std::numeric_limits<int>::min(), std::numeric_limits<int>::max()),
    };
    // clang-format on
}

} // namespace

const Fields<FmsObject>& objectFields() {
    static const Fields<FmsObject> fields = makeObjectFields();
    return fields;
}

QString nameOf(Kind kind) {
    if (!hasValue(kind)) {
        return std::map<Kind, QString>{
            {Kind::Domain, "domain"}, {Kind::Program, "program"}, {Kind::List, "variable-list"}}[kind];
    }
    return fieldOf(objectFields(), "kind").get({{.kind = kind}});
}

FmsObject objectFrom(const Given& given, const Station& station, const Complaint& complain) {
    FmsObject object{{.index = given.contains("index") ? 0 : station.fms.freeIndex()}};
    fms::Object& description = object.description;
    assignAll(object, objectFields(), given, complain);
    if (!given.contains("kind") && (description.count != 1 || !description.fields.empty())) {
        description.kind = description.fields.empty() ? Kind::Array : Kind::Record;
    }
    const QStringList values = splitValues(object.value, description.kind == Kind::Array);
    if (!given.contains("count") && description.kind == Kind::Array) {
        description.count = std::max(1, static_cast<int>(values.size()));
    }
    if (!given.contains("length") && description.kind != Kind::Record) {
        description.element = componentFor(description.element.type, values);
    }
    return object;
}

} // namespace bw::core
