#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/input_lines.h"
#include "app/interrupts.h"
#include "core/simulation/simulation_server.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

Result<Report> simulate(const Arguments& arguments) {
    if (arguments.has("--pty") == arguments.has("--tcp")) {
        return core::failure(tr("Choose one of --pty and --tcp PORT."));
    }
    BW_TRY_VALUE(auto scenario, database::openScenario(arguments.text("PROJECT")));
    scenario.slavesOnly = arguments.has("--slaves-only");
    if (const auto address = arguments.integer("--without")) {
        BW_TRY(core::makeRoomFor(scenario, static_cast<int>(*address)));
    }
    const auto tcpPort = arguments.integer("--tcp");
    BW_TRY_VALUE(const auto opened, core::SimulationServer::open(
                                        scenario, tcpPort ? std::optional<std::uint16_t>(*tcpPort) : std::nullopt));

    core::SimulationServer& server = *opened;
    catchInterrupts();
    printLines({arguments.has("--json") ? toText(Json{{"port", server.name()}}.dump()) : server.name()});
    std::ranges::for_each(linesOf(server.simulation().findings()), printError);
    for (InputLines input; !interrupted();) {
        for (const QString& line : input.take()) {
            if (const auto obeyed = server.simulation().command(line); !obeyed) {
                printError(obeyed.error().message);
            }
        }
        BW_TRY(server.turn());
    }
    return Report{};
}

} // namespace

void addSimulateCommand(CommandSet& set) {
    set.commands.push_back(
        {"simulate",
         tr("Serve a project's stations to any master, until Ctrl-C"),
         {{"PROJECT", compose(tr("A project, or demo. Standard input takes: %1"), core::simulatorCommandList())},
          {"--pty", tr("On a pseudo-terminal, whose name is printed")},
          {"--tcp", tr("On this port of the loopback interface; 0 for any free one"), "PORT", integerFrom(0, 65'535)},
          {"--slaves-only", tr("Leave the project's masters out")},
          {"--without", tr("Leave this master out, and slow the ring down so that a program can take its place"), "N",
           integerFrom(0, kHighestAssignable.value())}},
         simulate});
}

} // namespace bw::cli
