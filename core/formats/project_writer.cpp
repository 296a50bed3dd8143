#include "core/base/files.h"
#include "core/base/text.h"
#include "core/compile/bus_timing.h"
#include "core/devices/alarms.h"
#include "core/formats/extra_keys.h"
#include "core/formats/fms_text.h"
#include "core/formats/io_text.h"
#include "core/formats/json_reader.h"
#include "core/formats/project_text.h"

#include <QFileInfo>

namespace bw::core {
namespace {

template <class T>
void putIf(Json& object, const char* key, const std::optional<T>& value) {
    if (value) {
        object[key] = *value;
    }
}

void putParameters(Json& owner, const ParameterValues& values) {
    for (const auto& [key, value] : values) {
        owner["parameters"][key.toStdString()] = std::visit([](const auto& either) { return Json(either); }, value);
    }
}

void putSlave(Json& json, const Station& station) {
    const DpSlave& dp = station.dp;
    putIf(json, "master", dp.master);
    putIf(json, "active", dp.active ? std::nullopt : std::optional(false));
    putIf(json, "watchdog_ms", dp.watchdogMs);
    putIf(json, "watchdog_factor", dp.watchdogFactor);
    for (int group = 1; group <= 8; ++group) {
        if ((dp.groups >> (group - 1) & 1) != 0) {
            json["groups"].push_back(group);
        }
    }
    putIf(json, "sync", dp.sync ? std::optional(true) : std::nullopt);
    putIf(json, "freeze", dp.freeze ? std::optional(true) : std::nullopt);
    putIf(json, "dpv1", dp.dpv1);
    putIf(json, "fail_safe", dp.failSafe);
    putIf(json, "alarms", dp.alarms ? std::optional(Json::array()) : std::nullopt);
    for (const AlarmKind& alarm : kAlarmKinds) {
        if ((dp.alarms.value_or(0) & alarm.bit) != 0) {
            json["alarms"].push_back(alarm.key);
        }
    }
    putIf(json, "ident", dp.ident);
    putIf(json, "cfg", dp.cfg.empty() ? std::nullopt : std::optional(toHex(dp.cfg)));
    putIf(json, "user_prm", dp.userPrm.empty() ? std::nullopt : std::optional(toHex(dp.userPrm)));
    putParameters(json, dp.parameters);
    writeIo(json, dp.io);
    putIf(json, "modules", station.gsd ? std::optional(Json::array()) : std::nullopt);
    for (const PluggedModule& module : dp.modules) {
        Json entry{{"name", module.name}};
        putIf(entry, "reference", module.reference);
        putParameters(entry, module.parameters);
        writeIo(entry, module.io);
        json["modules"].push_back(std::move(entry));
    }
}

} // namespace

Result<> writeProjectText(const Project& project, const QString& path) {
    BW_TRY(checkReplacing(path, R"({"stations": []})")); // before any GSD file is put beside it
    Json root{{"format", kTextFormat}, {"name", project.name}};
    writeExtraKeys(root, project);
    root["bus"] = {{"baud", bitsPerSecond(project.rate)}};
    root["stations"] = Json::array();
    for (const auto& [value, chosen] : project.overrides) {
        root["bus"][infoOf(value).key] = chosen;
    }
    putIf(root["bus"], "auto_clear", project.autoClear ? std::optional(true) : std::nullopt);
    std::map<GsdHandle, QString> placed;
    for (const Station& station : project.stations) {
        Json json{{"address", station.address}, {"kind", keyOf(station.kind)}};
        putIf(json, "name", station.name.isEmpty() ? std::nullopt : std::optional(station.name));
        if (station.gsd) {
            if (!placed.contains(station.gsd)) {
                BW_TRY_VALUE(const auto name, placeGsd(QFileInfo(path).path(), *station.gsd));
                placed[station.gsd] = name;
            }
            json["gsd"] = placed[station.gsd];
        }
        if (station.isDpSlave()) {
            putSlave(json, station);
        }
        writeExtraKeys(json, station);
        writeFms(json, station);
        root["stations"].push_back(std::move(json));
    }
    return writeFile(path, QByteArray::fromStdString(dump(root)));
}

} // namespace bw::core
