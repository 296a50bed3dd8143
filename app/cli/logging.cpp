#include "app/cli/logging.h"

#include "database/logbook.h"

namespace bw::cli {

std::vector<Parameter> withLogOptions(std::vector<Parameter> own) {
    own.insert(own.end(),
               {{"--log", tr("Add every incident to this logbook"), "FILE.bwl"},
                {"--log-size",
                 compose(tr("Keep the logbook within this size; default: %1"), database::Logbook::kUsualMegabytes),
                 "MB", integerFrom(1, 1'000'000)}});
    return own;
}

Result<std::optional<core::Journal::Settings>> logOf(const Arguments& arguments, const core::Project* project) {
    if (!arguments.has("--log")) {
        return arguments.has("--log-size") ? core::failure(compose(tr("%1 goes with %2."), "--log-size", "--log"))
                                           : Result<std::optional<core::Journal::Settings>>();
    }
    return database::Logbook(arguments.text("--log"))
        .journalSettings(project ? *project : core::Project(),
                         arguments.integer("--log-size").value_or(database::Logbook::kUsualMegabytes));
}

} // namespace bw::cli
