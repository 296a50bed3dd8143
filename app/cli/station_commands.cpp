#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/project/gsd_update.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

using Edit = std::function<Result<Report>(core::Project&, const core::Station&)>;

/// Changes station N of a project file, in place. Project text is not rewritten, which would lose its comments.
Result<Report> editStation(const Arguments& arguments, const Edit& edit) {
    const QString path = arguments.text("PROJECT");
    auto loaded = database::openWholeProject(path);
    if (!loaded) {
        return std::unexpected(loaded.error());
    }
    const bool dryRun = arguments.has("--dry-run");
    if (!dryRun && !database::isProjectFile(path)) {
        return core::failure(
            compose(tr("Only a project file can be changed. Make one from %1 with \"project import\"."), path));
    }
    const core::Station* station = loaded->project.at(arguments.address("N").value());
    if (!station) {
        return core::failure(compose(tr("%1 has no station %2."), path, arguments.address("N")));
    }
    auto report = edit(loaded->project, core::Station(*station));
    if (const auto saved = report && !dryRun ? database::saveProject(loaded->project, path) : Result<>(); !saved) {
        return std::unexpected(saved.error());
    }
    return report;
}

Result<Report> updateGsd(const Arguments& arguments) {
    return editStation(arguments, [&](core::Project& project, const core::Station& station) -> Result<Report> {
        const auto newer = core::loadGsd(arguments.text("FILE"));
        const auto update = newer ? core::updateGsd(project, station, *newer) : std::unexpected(newer.error());
        if (!update) {
            return std::unexpected(update.error());
        }
        *project.find(station.id) = update->station;
        const QString summary =
            arguments.has("--dry-run") ? tr("%1 was not changed; %2 was only tried.") : tr("%1 now has %2.");
        return Report{{{"findings", toJson(update->findings)}},
                      linesOf(update->findings) << compose(summary, station.label(), (*newer)->name),
                      hasErrors(update->findings)};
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
