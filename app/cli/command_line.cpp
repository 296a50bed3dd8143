#include "app/cli/command.h"
#include "app/cli/console.h"

#include <CLI/CLI.hpp>

namespace bw::cli {
namespace {

enum ExitCode : int { Fine = 0, FoundErrors = 1, CouldNotRun = 2 };

CLI::Option* declare(CLI::App& app, const Parameter& parameter) {
    const std::string name = parameter.name.toStdString();
    const std::string help = parameter.help.toStdString();
    const bool isArgument = !parameter.name.startsWith('-');
    if (!isArgument && parameter.valueName.isEmpty()) {
        return app.add_flag(name, help)->disable_flag_override();
    }
    CLI::Option* option = app.add_option(name, help)->type_name(parameter.valueName.toStdString());
    option->required(parameter.required || (isArgument && !parameter.optional));
    if (parameter.many) {
        // An option is given once for each value, or it would swallow the arguments after it.
        option->expected(1, isArgument ? -1 : 1)->allow_extra_args(isArgument)->take_all();
    }
    if (parameter.check) {
        option->check(
            [check = parameter.check](const std::string& value) { return check(toText(value)).toStdString(); });
    }
    return option;
}

CLI::App* declare(CLI::App& root, const CommandSet& set, const Command& command) {
    CLI::App* parent = &root;
    if (const QString group = command.name.section(' ', 0, 0); group != command.name) {
        const auto existing = root.get_subcommands([&](CLI::App* app) { return toText(app->get_name()) == group; });
        parent = existing.empty() ? root.add_subcommand(group.toStdString(), set.groups.at(group).toStdString())
                                  : existing.front();
    }
    CLI::App* app = parent->add_subcommand(command.name.section(' ', -1).toStdString(), command.help.toStdString());
    for (const Parameter& parameter : command.parameters) {
        declare(*app, parameter);
    }
    return app;
}

Arguments argumentsOf(const CLI::App& app, const Command& command, bool json) {
    Arguments arguments;
    for (const Parameter& parameter : command.parameters) {
        for (const std::string& value : app.get_option(parameter.name.toStdString())->results()) {
            arguments.values[parameter.name] << toText(value);
        }
    }
    if (json) {
        arguments.values["--json"];
    }
    return arguments;
}

int present(const Result<Report>& report, bool json) {
    if (!report) {
        printError(report.error().message);
        if (json) {
            printJson({{"error", core::toJson(report.error())}});
        }
        return report.error().kind == core::Error::Kind::Refused ? FoundErrors : CouldNotRun;
    }
    if (!json) {
        printLines(report->lines);
        if (!report->remark.isEmpty()) {
            printError(report->remark);
        }
    } else if (!report->json.is_null()) {
        printJson(report->json);
    }
    if (!outputArrived()) {
        printError(tr("The output could not be written."));
        return CouldNotRun;
    }
    return report->foundErrors ? FoundErrors : Fine;
}

/// The command or group that the user has got as far as.
const CLI::App& deepest(const CLI::App& app) {
    return app.get_subcommands().empty() ? app : deepest(*app.get_subcommands().front());
}

QString usageHint(const CLI::App& root) {
    QStringList path;
    for (const CLI::App* app = &deepest(root); app; app = app->get_parent()) {
        path.prepend(toText(app->get_name()));
    }
    return compose(tr("See \"%1 --help\"."), path.join(' '));
}

} // namespace

int runCommandLine(const CommandSet& set, const QStringList& words) {
    CLI::App root(tr("Configures and diagnoses PROFIBUS. Try: live-list --port sim:demo").toStdString(),
                  "buswright-cli");
    root.fallthrough()->require_subcommand(0, 1);
    root.allow_windows_style_options(false); // A path may start with "/".
    root.set_version_flag("--version", "Buswright " BUSWRIGHT_VERSION);
    declare(root, {"--json", tr("Print one JSON document instead of text; allowed anywhere")});
    root.footer(tr("Exit 0: nothing wrong. 1: errors found, or a station refused or stayed silent. 2: could not run.\n"
                   "No real adapter or device has been tried yet.")
                    .toStdString());
    std::map<const CLI::App*, const Command*> commands;
    for (const Command& command : set.commands) {
        commands[declare(root, set, command)] = &command;
    }

    const bool json = words.contains("--json");
    std::vector<std::string> reversed;
    for (const QString& word : words) {
        reversed.insert(reversed.begin(), word.toStdString());
    }
    try {
        root.parse(reversed);
    } catch (const CLI::Success& request) {
        return root.exit(request);
    } catch (const CLI::ParseError& error) {
        return present(core::failure(compose("%1. %2", std::string_view(error.what()), usageHint(root))), json);
    }
    const CLI::App& chosen = deepest(root);
    if (!commands.contains(&chosen)) {
        return present(core::failure(toText(root.help())), json);
    }
    const Command& command = *commands.at(&chosen);
    return present(command.run(argumentsOf(chosen, command, json)), json);
}

} // namespace bw::cli
