#include "app/cli/command.h"
#include "app/cli/console.h"
#include "core/capture/telegram_log.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

Result<Report> decode(const Arguments& arguments) {
    const auto loaded =
        arguments.has("--project") ? database::openWholeProject(arguments.text("--project")) : core::LoadedProject();
    const auto log = loaded ? core::readTelegramLog(arguments.text("FILE")) : std::unexpected(loaded.error());
    if (!log) {
        return std::unexpected(log.error());
    }
    const auto jsonOf = [](std::optional<Address> address) { return address ? Json(address->value()) : Json(); };
    const auto textOf = [](std::optional<Address> address) { return address ? toText(*address) : QString(); };

    Json telegrams = Json::array();
    std::vector<QStringList> rows{{tr("Line"), tr("From"), tr("To"), tr("Service"), tr("Data and meaning")}};
    for (const capture::Telegram& telegram : log->telegrams) {
        const QString data = toText(telegram.defect ? telegram.raw : telegram.data);
        const QString meaning = core::meaningOf(telegram, &loaded->project);
        telegrams.push_back({{"valid", !telegram.defect},
                             {"source", jsonOf(telegram.source)},
                             {"destination", jsonOf(telegram.destination)},
                             {"service", telegram.defect ? Json() : Json(telegram.service)},
                             {"data", data},
                             {"reply", telegram.isReply},
                             {"line", telegram.line},
                             {"meaning", meaning}});
        rows.push_back({toText(telegram.line), textOf(telegram.source), textOf(telegram.destination),
                        toText(telegram.service), data.isEmpty() ? meaning : data});
        if (!data.isEmpty() && !meaning.isEmpty()) {
            rows.push_back({{}, {}, {}, {}, meaning});
        }
    }
    return Report{{{"telegrams", std::move(telegrams)}, {"findings", toJson(log->findings)}},
                  table(rows) + linesOf(log->findings, arguments.text("FILE")),
                  hasErrors(log->findings)};
}

} // namespace

void addCaptureCommands(CommandSet& set) {
    set.groups["capture"] = tr("Read recorded telegrams");
    set.commands.push_back({"capture decode",
                            tr("Decode a log of telegrams in hex"),
                            {{"FILE", tr("The log")}, {"--project", tr("Gives GSD texts"), "PROJECT"}},
                            decode});
}

} // namespace bw::cli
