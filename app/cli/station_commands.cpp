#include "app/cli/console.h"
#include "app/cli/project_edit.h"
#include "core/edit/gsd_update.h"
#include "core/edit/new_stations.h"

namespace bw::cli {
namespace {

Result<Report> updateGsd(const Arguments& arguments) {
    return editStation(arguments, [&](core::Project& project, const core::Station& station) -> Result<Report> {
        BW_TRY_VALUE(const auto newer, core::loadGsd(arguments.text("FILE")));
        BW_TRY_VALUE(const auto update, core::updateGsd(project, station, newer));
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
