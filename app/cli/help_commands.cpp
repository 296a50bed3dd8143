// The manual page and the shell completion, made from the commands themselves so that they cannot go stale.
#include "app/cli/command.h"

namespace bw::cli {
namespace {

Report textReport(const QStringList& lines) {
    return {{{"text", lines.join('\n')}}, lines};
}

QString roff(QString text) {
    return "\\&" + text.replace('\\', "\\e").replace('-', "\\-");
}

QString usageOf(const Parameter& parameter) {
    return (parameter.name + ' ' + parameter.valueName).trimmed() + (parameter.many ? "..." : "");
}

QStringList manualPage(const CommandSet& set) {
    QStringList page{
        compose(R"(.TH BUSWRIGHT\-CLI 1 "" "Buswright %1" "User Commands")", BUSWRIGHT_VERSION),
        ".SH NAME",
        "buswright\\-cli \\- configure and diagnose PROFIBUS",
        ".SH SYNOPSIS",
        ".B buswright\\-cli",
        roff("COMMAND [ARGUMENTS] [--json]"),
        ".SH DESCRIPTION",
        roff("With --json, the output is one JSON document. No real adapter or device has been tried yet."),
        ".SH COMMANDS"};
    for (const Command& command : set.commands) {
        page << ".SS " + roff(command.name) << roff(command.help + '.');
        for (const Parameter& parameter : command.parameters) {
            page << ".TP" << ".B " + roff(usageOf(parameter)) << roff(parameter.help);
        }
    }
    return page
           << ".SH EXIT STATUS"
           << "0: nothing is wrong. 1: errors were found, or a station refused or stayed silent. 2: it could not run."
           << ".SH ENVIRONMENT" << ".TP" << ".B BUSWRIGHT_LANGUAGE" << "en or de." << ".TP" << ".B BUSWRIGHT_CATALOG"
           << "The file of the GSD catalogue." << ".SH SEE ALSO" << ".BR buswright (1)";
}

QStringList bashCompletion(const CommandSet& set) {
    std::map<QString, QStringList> next; // by the words so far
    QStringList script{"_buswright_cli() {", "    local word=${COMP_WORDS[COMP_CWORD]} offers",
                       R"(    case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in)",
                       R"(    *" --port ") offers="sim:demo "$(compgen -G '/dev/tty[UA][SC]*') ;;)",
                       R"(    *" --baud ") offers="9600 19200 38400 45450 93750 187500 500k 1.5M 3M 6M 12M auto" ;;)"};
    for (const Command& command : set.commands) {
        QStringList options{"--help", "--json"};
        for (const Parameter& parameter : command.parameters) {
            options += parameter.name.startsWith('-') ? QStringList{parameter.name} : QStringList();
        }
        script << compose(R"(    "%1 "*) [[ $word == -* ]] && offers="%2" ;;)", command.name, options.join(' '));
        next[{}] << command.name.section(' ', 0, 0);
        if (command.name.contains(' ')) {
            next[command.name.section(' ', 0, 0)] << command.name.section(' ', 1);
        }
    }
    for (auto& [before, words] : next) {
        words.removeDuplicates();
        script << compose(R"(    "%1 ") offers="%2" ;;)", before, words.join(' '));
    }
    return script << "    esac" << R"(    COMPREPLY=($(compgen -W "$offers" -- "$word")))" << "}"
                  << "complete -o default -F _buswright_cli buswright-cli";
}

} // namespace

void addHelpCommands(CommandSet& set) {
    set.commands.insert(set.commands.end(),
                        {{"completion",
                          tr("Print the completion script for bash"),
                          {},
                          [&set](const Arguments&) { return textReport(bashCompletion(set)); }},
                         {"manual-page", tr("Print the manual page, for man"), {}, [&set](const Arguments&) {
                              return textReport(manualPage(set));
                          }}});
}

} // namespace bw::cli
