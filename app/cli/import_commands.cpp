#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/project_edit.h"
#include "core/compile/compile.h"
#include "core/import/foreign_file.h"
#include "core/import/pyprofibus_conf.h"
#include "database/gsd_library.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

Report writtenReport(const core::Findings& findings, const QString& summary) {
    return {{{"findings", toJson(findings)}}, linesOf(findings) << summary, hasErrors(findings)};
}

Result<core::LoadedProject> readSource(const Arguments& arguments) {
    const QString path = arguments.text("SOURCE");
    if (!core::isImportable(path)) {
        return database::openWholeProject(path);
    }
    BW_TRY_VALUE(const auto source,
                 core::readForeignFile(path, {arguments.text("--subnet"), arguments.integer("--code-page")}));
    if (!source.plant) {
        return core::failure(compose(tr("Choose one of the master systems of %1 with --subnet:"), path) + "\n  " +
                             source.systems.join("\n  "));
    }
    return database::GsdLibrary{.paths = arguments.all("--gsd")}.projectOf(*source.plant);
}

Result<Report> importProject(const Arguments& arguments) {
    const QString target = arguments.text("NEW.bwp");
    BW_TRY_VALUE(const auto loaded, readSource(arguments));
    BW_TRY(database::saveProject(loaded.project, target));
    core::Findings findings = loaded.findings;
    append(findings, compile(loaded.project).findings);
    return writtenReport(findings, compose(tr("Wrote %1."), target));
}

Result<Report> exportProject(const Arguments& arguments) {
    const QString target = arguments.text("OUT");
    BW_TRY_VALUE(auto loaded, database::openWholeProject(arguments.text("PROJECT")));
    if (target.endsWith(".conf", Qt::CaseInsensitive)) {
        BW_TRY_VALUE(const auto losses, writePyprofibusConf(loaded.project, target));
        append(loaded.findings, losses);
    } else {
        BW_TRY(writeProjectText(loaded.project, target));
    }
    return writtenReport(loaded.findings, compose(tr("Wrote %1, and its GSD files beside it."), target));
}

Result<Report> importSignals(const Arguments& arguments) {
    BW_TRY_VALUE(const auto symbols, core::readSymbols(arguments.text("FILE"), arguments.integer("--code-page")));
    return editProject(arguments, [&](core::Project& project) {
        const core::SymbolsTaken taken = takeSymbols(project, symbols);
        Report report = writtenReport(taken.findings, compose(tr("Named signals: %1."), taken.count));
        report.json["signals"] = taken.count;
        return report;
    });
}

} // namespace

void addImportCommands(CommandSet& set) {
    set.commands.insert(
        set.commands.end(),
        {{"project import",
          tr("Make a project file from project text, STEP 7 or pyprofibus"),
          {{"SOURCE", tr("Project text; a STEP 7 project as .s7p, folder or ZIP; an export of HW Config; or a .conf of "
                         "pyprofibus")},
           {"NEW.bwp", tr("The project file to write")},
           {"--subnet", tr("The master system, where there are several"), "NAME"},
           {.name = "--gsd",
            .help = tr("A folder or archive with GSD files, to search before the catalogue"),
            .valueName = "DIR",
            .many = true},
           codePageOption()},
          importProject},
         {"project export",
          tr("Write a project as text, with its GSD files beside it"),
          {{"PROJECT", tr("A project file, project text, or demo")},
           {"OUT", tr("The text to write. A name that ends in .conf gives a configuration for pyprofibus.")}},
          exportProject},
         {"project import-signals",
          tr("Name the signals of a project from a symbol table"),
          {{"PROJECT", tr("A project file")},
           {"FILE", tr("A symbol table of STEP 7 or TIA Portal, or our own address table")},
           codePageOption()},
          importSignals}});
}

} // namespace bw::cli
