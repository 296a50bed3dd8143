#include "app/cli/command.h"
#include "core/devices/gsd_file.h"
#include "core/devices/gsd_snippets.h"

namespace bw::cli {
namespace {

template <class Draft>
Result<Report> snippetOf(const Draft& draft, const Arguments& arguments) {
    BW_TRY_VALUE(const auto file,
                 arguments.has("--for") ? core::loadGsd(arguments.text("--for")) : core::makeGsd({}, {}));
    BW_TRY_VALUE(const QString text, gsdTextOf(draft, file->device));
    return Report{{{"text", text}}, {text.trimmed()}};
}

Result<Report> moduleSnippet(const Arguments& arguments) {
    const auto bytes = [&](const char* name) { return static_cast<int>(arguments.integer(name).value_or(0)); };
    return snippetOf(core::ModuleDraft{arguments.text("NAME"), bytes("--in"), bytes("--out"), arguments.has("--words"),
                                       arguments.has("--consistent")},
                     arguments);
}

Result<Report> parameterSnippet(const Arguments& arguments) {
    const std::int64_t least = *arguments.integer("LEAST");
    return snippetOf(core::ParameterDraft{arguments.text("NAME"), arguments.text("TYPE"),
                                          arguments.integer("--default").value_or(least), least,
                                          *arguments.integer("MOST"), arguments.all("--label")},
                     arguments);
}

} // namespace

void addGsdSnippetCommands(CommandSet& set) {
    const Check number =
        integerFrom(std::numeric_limits<std::int32_t>::min(), std::numeric_limits<std::uint32_t>::max());
    const Parameter name{"NAME", tr("Its name")};
    const Parameter file{"--for", tr("Use reference numbers that are free in this GSD file"), "FILE"};
    set.commands.insert(set.commands.end(), {{"gsd module",
                                              tr("Print the GSD text of a module"),
                                              {name,
                                               {"--in", tr("Its inputs"), "BYTES", integerFrom(0, 244)},
                                               {"--out", tr("Its outputs"), "BYTES", integerFrom(0, 244)},
                                               {"--words", tr("Its data are words")},
                                               {"--consistent", tr("Its data are consistent as a whole")},
                                               file},
                                              moduleSnippet},
                                             {"gsd parameter",
                                              tr("Print the GSD text of a parameter"),
                                              {name,
                                               {"TYPE", "Unsigned8, Signed16, Bit(0), BitArea(0-3), …"},
                                               {"LEAST", tr("Its least value"), {}, number},
                                               {"MOST", tr("Its greatest value"), {}, number},
                                               {"--default", tr("Its default value"), "N", number},
                                               {.name = "--label",
                                                .help = tr("A text for each value, from the least on"),
                                                .valueName = "TEXT",
                                                .many = true},
                                               file},
                                              parameterSnippet}});
}

} // namespace bw::cli
