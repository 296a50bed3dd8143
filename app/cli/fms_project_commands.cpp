#include "app/cli/console.h"
#include "app/cli/project_edit.h"
#include "core/compile/fms_checks.h"
#include "core/edit/fms_connect.h"
#include "core/edit/fms_fixes.h"
#include "core/formats/fms_sheets.h"
#include "core/model/fms_fields.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

using core::Sheet;

/// An option that takes what this attribute of a CRL entry does.
Parameter attributeOption(const char* key, const QString& help) {
    const auto& field = fieldOf(core::entryFields(), key);
    return {QString("--") + key, help, QString(key).toUpper(), [&field](const QString& value) {
                lli::Entry entry;
                return field.set(entry, value) ? QString()
                                               : compose(tr("\"%1\" is not %2"), value, field.expectation());
            }};
}

Result<Report> connectStations(const Arguments& arguments) {
    return editProject(arguments, [&](core::Project& project) -> Result<Report> {
        const auto first = stationOf(project, arguments, "A");
        BW_TRY_VALUE(const auto second, first ? stationOf(project, arguments, "B") : first);
        lli::Entry wanted{.type = usualTypeFor(**first, *second)};
        for (const char* key : {"type", "user"}) {
            fieldOf(core::entryFields(), key).set(wanted, arguments.text(QString("--") + key)); // none leaves it
        }
        BW_TRY_VALUE(const auto made,
                     core::connectStations(project, (*first)->id, second->id, wanted.type, wanted.user));
        return Report{{{"crefs", {made.firstCref, made.secondCref}}}, {made.summary}};
    });
}

Result<Report> fix(const Arguments& arguments) {
    return editProject(arguments, [&](core::Project& project) {
        const core::Findings fixed = applyFixes(project);
        const core::Findings left = checkFms(project);
        const QString done = arguments.has("--dry-run") ? tr("Would fix: %1") : tr("Fixed: %1");
        Report report{{{"fixed", toJson(fixed)}, {"findings", toJson(left)}}, {}, hasErrors(left)};
        for (const core::Finding& finding : fixed) {
            report.lines << compose(done, finding.fullText());
        }
        report.lines << linesOf(left) << summaryOf(left);
        return report;
    });
}

Result<Report> exportSheet(const Arguments& arguments, Sheet sheet) {
    BW_TRY_VALUE(const auto loaded, database::openWholeProject(arguments.text("PROJECT")));
    BW_TRY_VALUE(const auto station, stationOf(loaded.project, arguments, "N"));
    BW_TRY(core::exportSheet(*station, sheet, arguments.text("FILE.csv")));
    const auto rows = sheet == Sheet::Crl ? std::ssize(station->fms.crl.entries) : std::ssize(station->fms.objects);
    return Report{{{"rows", rows}}, {core::counted(rows, tr("%1 row written."), tr("%1 rows written."))}};
}

Result<Report> importSheet(const Arguments& arguments, Sheet sheet) {
    return editStation(arguments, [&](core::Project& project, const core::Station& station) -> Result<Report> {
        const QString path = arguments.text("FILE.csv");
        BW_TRY_VALUE(const auto imported, core::importSheet(station, sheet, path));
        const bool failed = hasErrors(imported.findings);
        const auto read = sheet == Sheet::Crl ? std::ssize(imported.fms.crl.entries) : std::ssize(imported.fms.objects);
        project.find(station.id)->fms = failed ? station.fms : imported.fms;
        // What can be read is taken, right or wrong, as in the editor.
        core::Findings wrong = failed ? core::Findings() : checkFms(project);
        std::erase_if(wrong, [&](const core::Finding& finding) {
            return finding.stationId != station.id || finding.index.has_value() != (sheet == Sheet::Objects);
        });
        core::Findings all = imported.findings;
        core::append(all, wrong);
        return Report{{{"rows", failed ? 0 : read}, {"findings", toJson(all)}},
                      linesOf(imported.findings, path)
                          << linesOf(wrong)
                          << (failed ? tr("Nothing was imported.")
                                     : core::counted(read, tr("%1 row imported."), tr("%1 rows imported."))),
                      hasErrors(all)};
    });
}

} // namespace

void addFmsProjectCommands(CommandSet& set) {
    const Check address = integerFrom(0, kFactoryAddress.value());
    const Parameter changed{"PROJECT", tr("A project file, which is changed in place")};
    const Parameter station{"N", tr("The station's address"), {}, address};
    set.commands.push_back(
        {"project connect",
         tr("Give two stations matching CRL entries, on free SAPs"),
         {changed,
          {"A", tr("One station; the sender of a broadcast or multicast"), {}, address},
          {"B", tr("The other"), {}, address},
          attributeOption("type", tr("MMAC, MSAC, MSAC_SI, MSCY, MSCY_SI, BRCT or MULT; default: what suits the two")),
          attributeOption("user", tr("fms, fma7, fdl-defined or fdl-transparent; default: fms"))},
         connectStations});
    set.commands.push_back({"project fix",
                            tr("Apply the fixes that the errors in the CRLs offer"),
                            {changed, {"--dry-run", tr("Only list them")}},
                            fix});
    for (const auto& [sheet, name, what] :
         {std::tuple(Sheet::Crl, "crl", tr("CRL")), std::tuple(Sheet::Objects, "objects", tr("objects"))}) {
        set.commands.push_back({QString("project export-") + name,
                                compose(tr("Write a station's %1 as CSV"), what),
                                {{"PROJECT", tr("A project")}, station, {"FILE.csv", tr("The file to write")}},
                                [sheet](const Arguments& arguments) { return exportSheet(arguments, sheet); }});
        set.commands.push_back({QString("project import-") + name,
                                compose(tr("Replace a station's %1 with the rows of a CSV file"), what),
                                {changed, station, {"FILE.csv", tr("As a spreadsheet saves it")}},
                                [sheet](const Arguments& arguments) { return importSheet(arguments, sheet); }});
    }
}

} // namespace bw::cli
