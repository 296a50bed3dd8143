#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/interrupts.h"
#include "core/devices/gsd_file.h"
#include "database/catalog.h"

namespace bw::cli {
namespace {

using database::Catalog;

Catalog catalogOf(const Arguments& arguments) {
    return arguments.has("--catalog") ? Catalog(arguments.text("--catalog")) : Catalog();
}

Result<Report> addFiles(const Arguments& arguments) {
    constexpr int kReportEvery = 100;
    std::stop_source stop;
    catchInterrupts();
    const auto progress = [&](int done, int total) {
        if (done % kReportEvery == 0) {
            printError(compose(tr("%1 of %2 files"), done, total));
        }
        if (interrupted()) {
            stop.request_stop();
        }
    };
    BW_TRY_VALUE(const auto import, catalogOf(arguments).add(arguments.all("PATH"), {stop.get_token(), progress},
                                                             arguments.integer("--code-page")));
    core::Findings findings = import.skipped;
    append(findings, import.guesses);
    if (stop.stop_requested()) {
        return core::failure(compose(tr("Stopped: %1."), import.summary()));
    }
    return Report{{{"added", import.added}, {"known", import.known}, {"findings", toJson(findings)}},
                  linesOf(findings) << import.summary(),
                  hasErrors(import.skipped)};
}

Result<Report> list(const Arguments& arguments) {
    BW_TRY_VALUE(const auto devices, catalogOf(arguments).search(arguments.all("TEXT").join(' ')));
    Report report{{{"devices", Json::array()}}};
    std::vector<QStringList> rows{
        {tr("Family"), tr("Vendor"), tr("Model"), tr("Ident"), tr("Id"), tr("File"), tr("Revision")}};
    for (const database::CatalogDevice& device : devices) {
        const database::CatalogFile& best = device.preferred();
        Json files = Json::array();
        for (const database::CatalogFile& file : device.files) {
            files.push_back({{"id", file.id},
                             {"name", file.name},
                             {"revision", file.revision},
                             {"language", file.language()},
                             {"errors", file.errors}});
            rows.push_back((&file == &best
                                ? QStringList{best.family.front(), best.vendor, best.model, core::identText(best.ident)}
                                : QStringList(4)) +
                           QStringList{toText(file.id), file.name, file.revision});
        }
        report.json["devices"].push_back({{"vendor", best.vendor},
                                          {"model", best.model},
                                          {"ident", best.ident},
                                          {"order_number", best.orderNumber},
                                          {"family", best.family},
                                          {"files", std::move(files)}});
    }
    if (devices.empty()) {
        report.lines << (arguments.has("TEXT") ? tr("No device matches.")
                                               : tr("The catalogue is empty. Fill it with \"catalog add\"."));
    } else {
        report.lines = table(rows);
    }
    return report;
}

Result<Report> copyOut(const Arguments& arguments) {
    BW_TRY_VALUE(const auto file, catalogOf(arguments).load(*arguments.integer("ID")));
    BW_TRY_VALUE(const auto name, core::placeGsd(arguments.text("FOLDER"), *file));
    const QString path = arguments.text("FOLDER") + '/' + name;
    return Report{{{"path", path}}, {path}};
}

Result<Report> removeFiles(const Arguments& arguments) {
    std::vector<std::int64_t> ids;
    for (const QString& id : arguments.all("ID")) {
        ids.push_back(*core::parseInteger(id));
    }
    BW_TRY(catalogOf(arguments).remove(ids));
    return Report{{{"removed", ids.size()}},
                  {core::counted(std::ssize(ids), tr("%1 file removed"), tr("%1 files removed"))}};
}

} // namespace

void addCatalogCommands(CommandSet& set) {
    const Parameter catalog{"--catalog", tr("Another catalogue than your own"), "FILE"};
    const Check id = integerFrom(1, std::numeric_limits<int>::max());
    set.groups["catalog"] = tr("Keep and find GSD files");
    set.commands.insert(
        set.commands.end(),
        {{"catalog add",
          tr("Copy GSD files into the catalogue"),
          {{.name = "PATH", .help = tr("Files, folders or ZIP archives"), .many = true}, catalog, codePageOption()},
          addFiles},
         {"catalog list",
          tr("List the devices, with their languages and revisions"),
          {{.name = "TEXT",
            .help = tr("Only those with these words in a name, order number, ident or module"),
            .optional = true,
            .many = true},
           catalog},
          list},
         {"catalog get",
          tr("Copy a file out of the catalogue"),
          {{"ID", tr("As \"catalog list\" shows it"), {}, id}, {"FOLDER", tr("Where to put it")}, catalog},
          copyOut},
         {"catalog remove",
          tr("Remove files from the catalogue"),
          {{.name = "ID", .help = tr("As \"catalog list\" shows them"), .check = id, .many = true}, catalog},
          removeFiles}});
}

} // namespace bw::cli
