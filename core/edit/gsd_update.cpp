#include "core/edit/gsd_update.h"

#include "core/base/text.h"
#include "core/compile/compile.h"
#include "core/compile/slave_layout.h"
#include "core/compile/station_findings.h"
#include "core/devices/alarms.h"
#include "core/edit/module_edits.h"
#include "core/edit/new_stations.h"
#include "core/model/parameter_values.h"

#include <algorithm>

namespace bw::core {
namespace {

using gsd::Key;

/// Finds the new file's field for `old`: by name, or else by its parameter's number and its position.
const gsd::Field* counterpartOf(const gsd::Field& old, const std::vector<gsd::Field>& fields) {
    auto found = std::ranges::find(fields, old.key, &gsd::Field::key);
    if (found == fields.end()) {
        const auto placeOf = [](const gsd::Field& field) {
            return std::tuple(field.parameter->number, field.offset, field.parameter->firstBit, field.parameter->bits);
        };
        found = std::ranges::find(fields, placeOf(old), placeOf);
    }
    return found == fields.end() ? nullptr : &*found;
}

class Updater {
public:
    Updater(const Station& station, const GsdHandle& newer)
        : old_(station),
          before_(station.gsd->device),
          after_(newer->device),
          update_{station},
          findings_(station, update_.findings) {
        update_.station.gsd = newer;
    }

    GsdUpdate run() {
        if (before_.ident() != after_.ident()) {
            findings_.warning(Rule::IdentChanged, "gsd",
                              compose(tr("the new file is for another device: its ident number is %1, not %2."),
                                      identText(after_.ident()), identText(before_.ident())));
        }
        if (old_.isDpSlave()) {
            update_.station.dp.parameters = carryValues(old_.dp.parameters, before_, after_, findings_);
            carryModules();
            carryModes();
        }
        return std::move(update_);
    }

private:
    /// Warns of a changed name, which may mean a different thing. Files in different languages get no warning.
    void noteRenaming(std::string_view from, std::string_view to, const char* key,
                      const StationFindings& findings) const {
        if (!gsd::sameName(from, to) &&
            old_.gsd->name.right(1).compare(update_.station.gsd->name.right(1), Qt::CaseInsensitive) == 0) {
            findings.warning(
                Rule::Renamed, key,
                compose(tr("\"%1\" has become \"%2\", which has its number. Check that it is the same thing."), from,
                        to));
        }
    }

    /// The number that now means what `value` meant.
    std::optional<std::int64_t> translate(std::int64_t value, const gsd::Parameter& from,
                                          const gsd::Parameter& to) const {
        const QString label = valueText(value, before_, from);
        const bool unchanged = label == toText(value) || label == valueText(value, after_, to);
        const std::int64_t number = unchanged ? value : numberOf(label, after_, to).value_or(value);
        return number == to.defaultValue || (to.changeable && to.accepts(number)) ? std::optional(number)
                                                                                  : std::nullopt;
    }

    ParameterValues carryValues(ParameterValues given, const gsd::Unit& from, const gsd::Unit& to,
                                const StationFindings& findings) const {
        const auto fields = gsd::fieldsOf(after_, to);
        ParameterValues carried;
        for (const gsd::Field& old : gsd::fieldsOf(before_, from)) {
            const gsd::Parameter& parameter = *old.parameter;
            const gsd::Field* field = counterpartOf(old, fields);
            if (!field || !parameter.visible || !parameter.changeable || old.isCalculated()) {
                continue; // the user cannot set it, so the new file decides
            }
            noteRenaming(old.key, field->key, "parameters", findings);
            const std::int64_t value = valueOf(given, before_, old);
            const bool chosen = given.erase(toText(old.key)) > 0;
            const QString was = valueText(value, before_, parameter);
            const QString usual = valueText(field->parameter->defaultValue, after_, *field->parameter);
            const auto number = translate(value, parameter, *field->parameter);
            if (!number) {
                findings.warning(Rule::ValueLost, "parameters",
                                 compose(tr("\"%1\" cannot be %2 any more, and is now %3."), old.key, was, usual));
                continue;
            }
            setValue(carried, *field, *number);
            if (!chosen && number != field->parameter->defaultValue) {
                findings.add(Severity::Note, Rule::DefaultChanged, "parameters",
                             compose(tr("\"%1\" stays %2, although its default is now %3."), old.key, was, usual));
            }
        }
        for (const auto& [key, value] : given) {
            findings.warning(Rule::ParameterLost, "parameters",
                             compose(tr("the parameter \"%1\" has gone. It was %2."), key,
                                     std::visit([](const auto& either) { return toText(either); }, value)));
        }
        return carried;
    }

    const gsd::Module* counterpart(const PluggedModule& plugged, const gsd::Module* old) const {
        // A reference means something only among the files of one device.
        const gsd::Module* named = after_.moduleByName(plugged.name.toStdString());
        const gsd::Module* numbered = plugged.reference && before_.ident() == after_.ident()
                                          ? after_.moduleByReference(*plugged.reference)
                                          : nullptr;
        if (named || numbered) {
            return named && !(numbered && numbered->name == named->name) ? named : numbered;
        }
        const auto sameBytes = [&](const gsd::Module& module) {
            return old && module.cfg == old->cfg && !plugged.reference;
        };
        return std::ranges::count_if(after_.modules, sameBytes) == 1 ? &*std::ranges::find_if(after_.modules, sameBytes)
                                                                     : nullptr;
    }

    void carryModules() {
        auto& modules = update_.station.dp.modules;
        modules.clear();
        for (std::size_t position = 0; position < old_.dp.modules.size(); ++position) {
            const PluggedModule& plugged = old_.dp.modules[position];
            const StationFindings findings = findings_.inSlot(position);
            const gsd::Module* old = plugged.findIn(before_);
            const gsd::Module* module = counterpart(plugged, old);
            if (!module) {
                findings.warning(
                    Rule::ModuleLost, "modules",
                    compose(tr("the new file has no module \"%1\". It is unplugged, and those after it move up."),
                            plugged.name));
                continue;
            }
            noteRenaming(plugged.name.toStdString(), module->name, "modules", findings);
            if (old && old->cfg != module->cfg) {
                findings.warning(
                    Rule::IdentifiersChanged, "modules",
                    compose(tr("\"%1\" now has the identifiers %2, not %3."), module->name, module->cfg, old->cfg));
            }
            modules.push_back(PluggedModule::from(*module));
            modules.back().io = plugged.io;
            modules.back().parameters = carryValues(plugged.parameters, old ? *old : *module, *module, findings);
        }
        const std::size_t carried = modules.size();
        addPinnedModules(update_.station);
        if (modules.empty()) {
            modules = newStation({}, update_.station.gsd).dp.modules;
        }
        if (modules.size() > carried) {
            findings_.add(Severity::Note, Rule::ModulesAdded, "modules",
                          tr("it has got the modules that the new file plugs from the start."));
        }
    }

    void carryModes() {
        DpSlave& dp = update_.station.dp;
        const SlaveLayout layout = layOut(update_.station);
        const auto lacks = [&](bool on, Key supported, const QString& mode) {
            const bool lost = on && !anyUnitSets(after_, layout, supported);
            if (lost) {
                findings_.warning(Rule::ModeLost, "",
                                  compose(tr("the new file does not offer %1, which is now off."), mode));
            }
            return lost;
        };
        dp.sync = dp.sync && !lacks(true, Key::Sync, tr("sync mode"));
        dp.freeze = dp.freeze && !lacks(true, Key::Freeze, tr("freeze mode"));
        dp.failSafe = lacks(dp.failSafe == true, Key::FailSafe, tr("fail-safe mode")) ? std::nullopt : dp.failSafe;
        dp.dpv1 = lacks(dp.dpv1 == true, Key::Dpv1Slave, tr("DP-V1")) ? std::nullopt : dp.dpv1;
        for (const AlarmKind& alarm : kAlarmKinds) {
            if (lacks((dp.alarms.value_or(0) & alarm.bit) != 0, alarm.supported,
                      compose(tr("the alarm \"%1\""), tr(alarm.title)))) {
                *dp.alarms &= ~alarm.bit;
            }
        }
    }

    const Station& old_;
    const gsd::Device& before_;
    const gsd::Device& after_;
    GsdUpdate update_;
    StationFindings findings_;
};

} // namespace

Result<GsdUpdate> updateGsd(const Project& project, const Station& station, const GsdHandle& newer) {
    if (!station.gsd && !station.isMaster()) {
        return failure(
            compose(tr("%1 has no GSD file to update. Add a new station from the file instead."), station.label()));
    }
    if (newer->device.isMaster() != station.isMaster()) {
        return failure(compose(newer->device.isMaster() ? tr("%1 is a slave, and %2 describes a master.")
                                                        : tr("%1 is a master, and %2 describes a slave."),
                               station.label(), newer->name));
    }
    Station old = station;
    old.gsd = old.gsd ? old.gsd : newer; // a master has nothing to carry over
    GsdUpdate update = Updater(old, newer).run();

    Project after = project;
    *after.find(station.id) = update.station;
    const Findings before = compile(project).findings;
    for (const Finding& finding : compile(after).findings) {
        const auto isSame = [&](const Finding& known) {
            return known.rule == finding.rule && known.stationId == finding.stationId;
        };
        if (finding.severity != Severity::Note && std::ranges::none_of(before, isSame)) {
            update.findings.push_back(finding);
        }
    }
    return update;
}

} // namespace bw::core
