#include "app/cli/project_edit.h"

#include "app/cli/console.h"
#include "core/base/file_claim.h"
#include "core/edit/io_addresses.h"
#include "database/project_file.h"

namespace bw::cli {

Result<Report> editProject(const Arguments& arguments, const std::function<Result<Report>(core::Project&)>& edit) {
    const QString path = arguments.text("PROJECT");
    const auto turn = database::isProjectFile(path) ? core::awaitTurnAt(path) : nullptr;
    BW_TRY(turn);
    BW_TRY_VALUE(auto loaded, database::openWholeProject(path));
    const bool dryRun = arguments.has("--dry-run");
    if (!dryRun && !database::isProjectFile(path)) {
        return core::failure(
            compose(tr("Only a project file can be changed. Make one from %1 with \"project import\"."), path));
    }
    if (const QString warning = dryRun ? QString() : core::FileClaim(path).warning(); !warning.isEmpty()) {
        printError(warning);
    }
    const core::Project before = loaded.project;
    Result<Report> report = core::cancelled();
    const auto kept = changeKeepingAddresses(loaded.project, [&](core::Project& project) { report = edit(project); });
    if (report && !kept.empty()) {
        report->remark = keptText(kept);
    }
    const bool changed = report && !dryRun && loaded.project != before;
    BW_TRY(changed ? database::saveProject(loaded.project, path) : Result<>());
    return report;
}

Result<Report> editStation(const Arguments& arguments,
                           const std::function<Result<Report>(core::Project&, const core::Station&)>& edit) {
    return editProject(arguments, [&](core::Project& project) -> Result<Report> {
        BW_TRY_VALUE(const auto station, stationOf(project, arguments, "N"));
        return edit(project, core::Station(*station));
    });
}

Result<const core::Station*> stationOf(const core::Project& project, const Arguments& arguments, const QString& name) {
    const core::Station* station = project.at(arguments.address(name).value());
    if (!station) {
        return core::failure(compose(tr("%1 has no station %2."), arguments.text("PROJECT"), arguments.address(name)));
    }
    return station;
}

} // namespace bw::cli
