#include "core/edit/station_edits.h"

#include "core/model/parameter_values.h"
#include "core/model/station_fields.h"

#include <QRegularExpression>

namespace bw::core {
namespace {

constexpr QLatin1StringView kParameterPrefix("parameters.");

Result<> setParameter(Project& project, const std::vector<StationId>& stations, const QString& name,
                      const QString& text) {
    bool isKnown = false;
    for (const StationId id : stations) {
        Station& station = *project.find(id);
        for (const gsd::Field& field :
             station.gsd ? gsd::fieldsOf(station.gsd->device, station.gsd->device) : std::vector<gsd::Field>()) {
            if (!gsd::sameName(field.key, name.toStdString())) {
                continue;
            }
            const auto number =
                text.isEmpty() ? field.parameter->defaultValue : numberOf(text, station.gsd->device, *field.parameter);
            if (!number) {
                return failure(compose(tr("%1: \"%2\" has no value \"%3\"."), station.label(), field.key, text));
            }
            isKnown = true;
            setValue(station.dp.parameters, field, *number);
        }
    }
    return isKnown ? Result<>() : failure(compose(tr("None of these stations has the parameter \"%1\"."), name));
}

bool isSameModule(const PluggedModule& one, const PluggedModule& other) {
    return one.name == other.name && one.reference == other.reference;
}

void copyValues(const ParameterValues& from, ParameterValues& to) {
    const auto isOwn = [](const auto& entry) { return entry.first.startsWith("F_Dest_Add"); };
    std::erase_if(to, std::not_fn(isOwn));
    std::ranges::remove_copy_if(from, std::inserter(to, to.end()), isOwn);
}

} // namespace

Result<std::vector<StationId>> stationsIn(const Project& project, const QString& addresses) {
    std::vector<StationId> ids;
    for (const QString& part : addresses.split(',')) {
        const auto first = parseInteger(part.section('-', 0, 0).trimmed());
        const auto last = part.contains('-') ? parseInteger(part.section('-', 1).trimmed()) : first;
        if (!first || !last || *first > *last) {
            return failure(compose(tr("\"%1\" is not a list of addresses such as 3,8-12."), addresses));
        }
        bool hasAny = false;
        for (const Station* station : project.byAddress()) {
            const bool isMeant = station->address >= *first && station->address <= *last;
            hasAny = hasAny || isMeant;
            if (isMeant && std::ranges::count(ids, station->id) == 0) {
                ids.push_back(station->id);
            }
        }
        if (!hasAny) {
            return failure(compose(tr("The project has no station %1."), part.trimmed()));
        }
    }
    return ids;
}

Result<> setAtStations(Project& project, const std::vector<StationId>& stations, const QString& key,
                       const QString& text) {
    if (key.startsWith(kParameterPrefix)) {
        return setParameter(project, stations, key.mid(kParameterPrefix.size()), text);
    }
    const Fields<Station>& fields = settingFields();
    const auto field = std::ranges::find_if(fields, [&](const FieldInfo& it) { return key == it.key; });
    if (field == fields.end()) {
        QStringList keys;
        std::ranges::transform(fields, std::back_inserter(keys), &FieldInfo::key);
        const QString close = suggestion(key, keys);
        return failure(compose(tr("A station has no key \"%1\"."), key) +
                       (close.isEmpty() ? ' ' + compose(tr("There are: %1."), keys.join(", ")) : close));
    }
    if (key == "address" && stations.size() > 1) {
        return failure(tr("Several stations cannot have one address."));
    }
    static const QRegularExpression listMarks(R"([\[\]"])"); // as in project text
    const QString plain =
        field->form == FieldInfo::Form::Set ? QString(text).replace("[]", kNone).remove(listMarks) : text;
    bool applies = false;
    for (const StationId id : stations) {
        Station changed = *project.find(id);
        if (field->applies(changed)) {
            applies = true;
            BW_TRY(field->assign(changed, plain));
            changed.dp.watchdogFactor = key == "watchdog_ms" ? std::nullopt : changed.dp.watchdogFactor;
            if (key == "address") {
                project.setAddress(id, changed.address);
            } else {
                *project.find(id) = std::move(changed);
            }
        }
    }
    return applies ? Result<>()
                   : failure(compose(tr("None of these stations has the setting \"%1\"."), tr(field->title)));
}

std::vector<ParameterOwner> ownersLike(const Project& project, const ParameterOwner& source) {
    const Station& from = *project.find(source.station);
    std::vector<ParameterOwner> owners;
    for (const Station* other : project.byAddress()) {
        if (!from.gsd || !other->gsd || !other->isDpSlave() ||
            (other->gsd != from.gsd && other->gsd->content != from.gsd->content)) {
            continue;
        }
        if (!source.position) {
            owners.push_back({other->id});
        }
        for (std::size_t position = 0; source.position && position < other->dp.modules.size(); ++position) {
            if (isSameModule(other->dp.modules[position], from.dp.modules.at(*source.position))) {
                owners.push_back({other->id, position});
            }
        }
    }
    std::erase(owners, source);
    return owners;
}

void copyParameters(Project& project, const ParameterOwner& source, const ParameterOwner& target) {
    const DpSlave& from = project.find(source.station)->dp;
    DpSlave& to = project.find(target.station)->dp;
    copyValues(from.parametersAt(source.position), to.parametersAt(target.position));
    for (std::size_t position = 0; !source.position && position < std::min(from.modules.size(), to.modules.size());
         ++position) {
        if (isSameModule(from.modules[position], to.modules[position])) {
            copyValues(from.modules[position].parameters, to.modules[position].parameters);
        }
    }
}

} // namespace bw::core
