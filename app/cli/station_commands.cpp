#include "app/cli/console.h"
#include "app/cli/project_edit.h"
#include "core/compile/compile.h"
#include "core/compile/signals.h"
#include "core/edit/gsd_update.h"
#include "core/edit/io_addresses.h"
#include "core/edit/new_stations.h"
#include "core/edit/station_edits.h"
#include "core/model/station_fields.h"
#include "core/recover/late_gsd.h"

#include <QDate>

namespace bw::cli {
namespace {

Result<Report> updateGsd(const Arguments& arguments) {
    return editStation(arguments, [&](core::Project& project, const core::Station& station) -> Result<Report> {
        BW_TRY_VALUE(const auto newer, core::loadGsd(arguments.text("FILE")));
        BW_TRY_VALUE(const auto update, core::giveGsd(project, station, newer));
        *project.find(station.id) = update.station;
        const QString summary =
            arguments.has("--dry-run") ? tr("%1 was not changed; %2 was only tried.") : tr("%1 now has %2.");
        return Report{{{"findings", toJson(update.findings)}},
                      linesOf(update.findings) << compose(summary, station.label(), newer->name),
                      hasErrors(update.findings)};
    });
}

Result<Report> duplicate(const Arguments& arguments) {
    return editStation(arguments, [&](core::Project& project, const core::Station& station) -> Result<Report> {
        core::Station copy = core::copyFor(project, station);
        copy.address = static_cast<int>(arguments.integer("NEW").value_or(copy.address));
        if (copy.address < 0 || project.at(copy.address)) {
            return core::failure(copy.address < 0 ? tr("Every address is taken.")
                                                  : compose(tr("Address %1 is taken."), copy.address));
        }
        project.add(copy);
        return Report{{{"address", copy.address}},
                      {compose(tr("%1 is a copy of station %2."), copy.label(), station.address)}};
    });
}

Report checkedReport(const core::Project& project, const QString& summary) {
    const core::Findings findings = compile(project).findings;
    return {{{"findings", toJson(findings)}}, linesOf(findings) << summary, hasErrors(findings)};
}

Result<> setAtProject(core::Project& project, const QString& key, const QString& text) {
    const auto field =
        std::ranges::find_if(core::imprintFields(), [&](const core::FieldInfo& it) { return key == it.key; });
    if (key == "name") {
        project.name = text;
        return {};
    }
    return field == core::imprintFields().end()
               ? core::failure(tr("The project itself takes name, customer, plant, author and revision."))
               : field->assign(project, text);
}

Result<Report> setKeys(const Arguments& arguments) {
    return editProject(arguments, [&](core::Project& project) -> Result<Report> {
        const bool isForProject = arguments.text("STATIONS") == "project";
        BW_TRY_VALUE(const auto stations,
                     isForProject ? std::vector<core::StationId>() : stationsIn(project, arguments.text("STATIONS")));
        for (const QString& assignment : arguments.all("KEY=VALUE")) {
            const QString key = assignment.section('=', 0, 0).trimmed();
            BW_TRY(isForProject ? setAtProject(project, key, assignment.section('=', 1))
                                : setAtStations(project, stations, key, assignment.section('=', 1)));
        }
        return checkedReport(project, isForProject ? tr("The project has been changed.")
                                                   : compose(tr("Stations changed: %1."), stations.size()));
    });
}

Result<Report> copyToOthers(const Arguments& arguments) {
    return editStation(arguments, [&](core::Project& project, const core::Station& from) -> Result<Report> {
        BW_TRY_VALUE(const auto stations, stationsIn(project, arguments.text("STATIONS")));
        core::ParameterOwner source{from.id};
        if (const auto slot = arguments.integer("--slot")) {
            source.position = *slot - from.slotNumber(0);
            if (source.position >= from.dp.modules.size()) {
                return core::failure(compose(tr("%1 has no slot %2."), from.label(), *slot));
            }
        }
        auto targets = ownersLike(project, source);
        std::erase_if(targets, [&](const core::ParameterOwner& target) {
            return std::ranges::count(stations, target.station) == 0;
        });
        if (targets.empty()) {
            return core::failure(tr("None of these stations has the same device, or the same module."));
        }
        std::ranges::for_each(targets,
                              [&](const core::ParameterOwner& target) { copyParameters(project, source, target); });
        return checkedReport(project, compose(tr("Copies made: %1."), targets.size()));
    });
}

Result<Report> fixAllAddresses(const Arguments& arguments) {
    return editProject(arguments, [](core::Project& project) -> Result<Report> {
        const int count = fixAddresses(project);
        return Report{{{"fixed", count}}, {compose(tr("Addresses that are no longer automatic: %1."), count)}};
    });
}

Result<Report> tickOff(const Arguments& arguments) {
    return editProject(arguments, [&](core::Project& project) -> Result<Report> {
        const core::AddressTable table = compile(project).addresses;
        for (const QString& name : arguments.all("SIGNAL")) {
            const auto found = signalsCalled(project, table, name);
            if (found.size() != 1) {
                return core::failure(
                    compose(found.empty() ? tr("No signal is called \"%1\".")
                                          : tr("\"%1\" stands for several signals. Use an address, such as I4.0."),
                            name));
            }
            ownSignal(project, found.front().first, found.front().second).tested =
                arguments.has("--undo") ? QString() : QDate::currentDate().toString(Qt::ISODate);
        }
        return Report{{{"signals", arguments.all("SIGNAL").size()}},
                      {compose(tr("Signals changed: %1."), arguments.all("SIGNAL").size())}};
    });
}

} // namespace

void addStationCommands(CommandSet& set) {
    const Check address = integerFrom(0, kHighestAssignable.value());
    const Parameter project{"PROJECT", tr("A project file, which is changed in place")};
    const Parameter station{"N", tr("The station's address"), {}, integerFrom(0, kFactoryAddress.value())};
    set.commands.push_back(
        {"project update-gsd",
         tr("Give a station a newer GSD file, keeping its modules and values"),
         {project, station, {"FILE", tr("The GSD file")}, {"--dry-run", tr("Only list what would not fit")}},
         updateGsd});
    const Check assignment = [](const QString& value) {
        return value.contains('=') ? QString() : compose(tr("\"%1\" is not of the form KEY=VALUE"), value);
    };
    set.commands.insert(
        set.commands.end(),
        {{"project set",
          tr("Change settings of several stations at once"),
          {project,
           {"STATIONS", tr("Their addresses, such as 3,8-12; or project, for the project's own fields")},
           {.name = "KEY=VALUE",
            .help = tr("A key of project text, such as watchdog_ms=500"),
            .check = assignment,
            .many = true}},
          setKeys},
         {"project copy-parameters",
          tr("Copy the parameters of a station, or of one module, to others of its kind"),
          {project,
           station,
           {"STATIONS", tr("The addresses of those that get them, such as 3,8-12")},
           {"--slot", tr("Only the module in this slot"), "SLOT", integerFrom(0, 999)}},
          copyToOthers},
         {"project fix-addresses", tr("Turn all automatic I/O addresses into typed ones"), {project}, fixAllAddresses},
         {"project tick",
          tr("Tick signals off as tested"),
          {project,
           {.name = "SIGNAL", .help = tr("A name, or an address such as I4.0"), .many = true},
           {"--undo", tr("Take the tick away")}},
          tickOff}});
    set.commands.push_back({"project duplicate",
                            tr("Copy a station"),
                            {project,
                             station,
                             {.name = "NEW",
                              .help = tr("The copy's address; default: the next free one"),
                              .check = address,
                              .optional = true}},
                            duplicate});
}

} // namespace bw::cli
