#include "core/base/files.h"
#include "core/base/text.h"
#include "core/compile/bus_timing.h"
#include "core/devices/alarms.h"
#include "core/edit/module_edits.h"
#include "core/edit/new_stations.h"
#include "core/formats/extra_keys.h"
#include "core/formats/fms_text.h"
#include "core/formats/io_text.h"
#include "core/formats/json_reader.h"
#include "core/formats/project_text.h"
#include "core/model/limits.h"
#include "core/model/parameter_values.h"

#include <QDir>

namespace bw::core {
namespace {

void readBus(JsonReader bus, Project& project) {
    if (const Json* baud = bus.any("baud")) {
        const auto rate = parseBaudRate(baud->is_string() ? baud->get<std::string>() : baud->dump());
        project.rate = rate.value_or(project.rate);
        if (!rate) {
            bus.wrongType("baud", *baud, tr("a PROFIBUS rate from 9600 to 12000000"));
        }
    }
    for (const BusValueInfo& info : busValues()) {
        if (const auto value = bus.integer(info.key)) {
            project.overrides[info.value] = *value;
        }
    }
    project.autoClear = bus.boolean("auto_clear").value_or(false);
    bus.finish();
}

ParameterValues readParameterValues(JsonReader& owner) {
    ParameterValues values;
    const Json* object = owner.object("parameters");
    if (!object) {
        return values;
    }
    for (const auto& item : object->items()) {
        const QString key = toText(item.key());
        if (item.value().is_string()) {
            values[key] = toText(item.value().get<std::string>());
        } else if (const auto number = integerOf(item.value())) {
            values[key] = *number;
        } else {
            owner.wrongType(key, item.value(), tr("a whole number or a label"));
        }
    }
    return values;
}

std::uint8_t readGroups(JsonReader& station) {
    const Json* groups = station.any("groups");
    if (!groups) {
        return 0;
    }
    std::int64_t mask = groups->is_array() ? 0 : integerOf(*groups).value_or(-1);
    for (const Json& entry : groups->is_array() ? *groups : Json::array()) {
        const auto group = integerOf(entry);
        mask |= group >= 1 && group <= 8 ? 1 << (*group - 1) : -1;
    }
    if (!std::in_range<std::uint8_t>(mask)) {
        station.wrongType("groups", *groups, tr("a list of groups from 1 to 8, or their bit mask"));
        return 0;
    }
    return static_cast<std::uint8_t>(mask);
}

std::optional<std::uint8_t> readAlarms(JsonReader& station) {
    const Json* names = station.list("alarms");
    if (!names) {
        return std::nullopt;
    }
    std::uint8_t mask = 0;
    for (const Json& name : *names) {
        const auto kind = std::ranges::find_if(kAlarmKinds, [&](const AlarmKind& known) { return name == known.key; });
        if (kind == kAlarmKinds.end()) {
            station.wrongType("alarms", name, tr("diagnosis, process, pull-plug, status, update or vendor"));
        } else {
            mask |= kind->bit;
        }
    }
    return mask;
}

class ProjectReader {
public:
    explicit ProjectReader(QString folder) : folder_(std::move(folder)) {}

    /// Fails if the project exceeds a size limit, and names that limit.
    Result<LoadedProject> read(const Json& root) {
        JsonReader top(root, tr("Project"), result_.findings);
        top.integer("format");
        result_.project.name = top.text("name").value_or(QString());
        readExtraKeys(top, result_.project);
        if (const Json* bus = top.object("bus")) {
            readBus(JsonReader(*bus, tr("Bus"), result_.findings), result_.project);
        }
        int number = 0;
        for (const Json& entry : *top.list("stations")) {
            if (entry.is_object()) {
                readStation(JsonReader(entry, compose(tr("Entry %1 of \"stations\""), ++number), result_.findings));
            } else {
                top.wrongType("stations", entry, tr("an object in { }"));
            }
            if (const auto excess = size_.excess()) {
                return failure(*excess);
            }
        }
        top.finish();
        return std::move(result_);
    }

private:
    void readStation(JsonReader json) {
        const auto address = json.integer("address");
        if (address) {
            json.setPlace(labelOf(*address, nullptr), address);
        }
        const auto kind = stationKindOf(json.text("kind").value_or(QString()).trimmed().toLower());
        if (!address || !kind) {
            json.complain(Severity::Error, Rule::StationIncomplete,
                          address ? tr("it needs a \"kind\": dp-master, dp-slave, fms-master or fms-slave.")
                                  : tr("it needs an \"address\"."));
            return;
        }
        Station station{.address = *address, .kind = *kind, .name = json.text("name").value_or(QString())};
        if (const auto name = json.text("gsd")) {
            station.gsd = gsdFile(*name, json);
        }
        if (station.isDpSlave()) {
            readSlave(json, station);
        }
        readExtraKeys(json, station);
        readFms(json, station);
        json.finish();
        size_.add(station);
        result_.project.add(std::move(station));
    }

    GsdHandle gsdFile(const QString& name, JsonReader& station) {
        const QString path = QDir::cleanPath(locateFile(folder_, name));
        auto known = gsdFiles_.find(path);
        if (known == gsdFiles_.end()) {
            const QFileInfo file(path); // reading a pipe or a device might never end
            known = gsdFiles_
                        .emplace(path, file.exists() && !file.isFile()
                                           ? failure(compose(tr("%1 is not an ordinary file."), path))
                                           : loadGsd(path))
                        .first;
            if (known->second) {
                size_.add(**known->second);
            }
        }
        if (!known->second) {
            station.complain(Severity::Error, Rule::GsdUnreadable, known->second.error().message);
        }
        return known->second.value_or(nullptr);
    }

    void readSlave(JsonReader& json, Station& station) {
        station.dp = {.master = json.integer("master"),
                      .watchdogMs = json.integer("watchdog_ms"),
                      .watchdogFactor = json.integer("watchdog_factor"),
                      .groups = readGroups(json),
                      .sync = json.boolean("sync").value_or(false),
                      .freeze = json.boolean("freeze").value_or(false),
                      .dpv1 = json.boolean("dpv1"),
                      .failSafe = json.boolean("fail_safe"),
                      .alarms = readAlarms(json),
                      .parameters = readParameterValues(json),
                      .ident = json.integer("ident"),
                      .cfg = json.bytes("cfg").value_or(Bytes()),
                      .userPrm = json.bytes("user_prm").value_or(Bytes()),
                      .io = readIo(json),
                      .active = json.boolean("active").value_or(true)};
        const Json* modules = json.list("modules");
        for (std::size_t position = 0;
             modules && position < std::min<std::size_t>(modules->size(), kMostPluggedModules + 1); ++position) {
            const Json& entry = (*modules)[position];
            if (entry.is_object()) {
                readModule(entry, station);
            } else {
                json.wrongType("modules", entry, tr("an object with a \"name\" or a \"reference\""));
            }
        }
        if (station.gsd) {
            spellAsInGsd(station.dp.parameters, gsd::fieldsOf(station.gsd->device, station.gsd->device));
            if (modules) {
                addPinnedModules(station);
            } else {
                station.dp.modules = newStation({}, station.gsd).dp.modules;
            }
        }
    }

    void readModule(const Json& entry, Station& station) {
        JsonReader json(entry, {}, result_.findings);
        const int slot = station.slotNumber(station.dp.modules.size());
        json.setPlace(compose(tr("Station %1, slot %2"), station.address, slot), station.address, slot);
        PluggedModule module{json.text("name").value_or(QString()), json.integer("reference"),
                             readParameterValues(json), readIo(json)};
        if (const gsd::Module* known = station.gsd ? module.findIn(station.gsd->device) : nullptr) {
            module.name = toText(known->name);
            module.reference = known->reference;
            spellAsInGsd(module.parameters, gsd::fieldsOf(station.gsd->device, *known));
        }
        station.dp.modules.push_back(std::move(module));
        json.finish();
    }

    QString folder_;
    std::map<QString, Result<GsdHandle>> gsdFiles_;
    LoadedProject result_;
    ProjectSize size_;
};

} // namespace

Result<LoadedProject> readProjectText(const QString& path) {
    const QString shown = QDir::toNativeSeparators(path);
    BW_TRY_VALUE(const auto text, readTextFile(path, kProjectTextLimitMegabytes, tr("project text")));
    const auto start = text.find_first_not_of(" \t\r\n");
    if (start == std::string::npos) {
        return failure(compose(tr("%1 is empty."), shown));
    }
    if (!std::string_view("{[/").contains(text[start])) {
        return failure(compose(tr("%1 is no project that Buswright knows. It opens its own projects, and imports those "
                                  "of STEP 7 V5, exports of HW Config, and configurations of pyprofibus."),
                               shown));
    }
    BW_TRY_VALUE(const auto root, parseJson(text, shown));
    if (const auto format = root.contains("format") ? integerOf(root.at("format")) : std::nullopt;
        format > kTextFormat) {
        return failure(compose(tr("%1 has format %2, and this Buswright reads up to format %3. Use a newer one."),
                               shown, *format, kTextFormat));
    }
    if (!root.contains("stations") || !root.at("stations").is_array()) {
        return failure(compose(tr("%1 is not project text: it has no list of \"stations\"."), shown));
    }
    auto loaded = ProjectReader(QFileInfo(path).path()).read(root);
    return loaded ? loaded : failure(compose(tr("%1 cannot be opened: %2."), shown, loaded.error().message));
}

} // namespace bw::core
