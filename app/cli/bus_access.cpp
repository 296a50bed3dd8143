#include "app/cli/bus_access.h"

#include "database/project_file.h"

namespace bw::cli {
namespace {

QString checkRate(const QString& value) {
    if (value == "auto" || parseBaudRate(value.toStdString())) {
        return {};
    }
    return compose(tr("\"%1\" is not one of: 9600, 19200, 45450, 93750, 187500, 500k, 1.5M, 3M, 6M, 12M, auto"), value);
}

Result<core::Connection> connectionFrom(const Arguments& arguments) {
    core::Connection connection{.port = arguments.text("--port"),
                                .rate = parseBaudRate(arguments.text("--baud").toStdString()),
                                .detectRate = arguments.text("--baud") == "auto",
                                .address = arguments.address("--address"),
                                .forceJoin = arguments.has("--force-join")};
    if (const auto bits = arguments.integer("--slot-time")) {
        connection.slotTime = BitTime{*bits};
    }
    if (arguments.has("--project")) {
        auto loaded = database::openWholeProject(arguments.text("--project"));
        if (!loaded) {
            return std::unexpected(loaded.error());
        }
        connection.project = std::move(loaded->project);
    }
    return database::prepare(std::move(connection));
}

} // namespace

std::vector<Parameter> withBusOptions(std::vector<Parameter> own) {
    constexpr int kLongestSlotTime = 10'000'000; // our own may exceed what the standard lets a ring agree on
    own.insert(
        own.end(),
        {{"--port", tr("/dev/ttyUSB0, COM3, tcp:HOST:PORT, sim:PROJECT or sim:demo"), "PORT", {}, true},
         {"--baud", tr("19200, 1.5M, or auto to listen for it; default: the project's, else 1.5M"), "RATE", checkRate},
         {"--address", tr("Our own address; default: 0"), "N", integerFrom(0, kHighestAssignable.value())},
         {"--slot-time", tr("How long we wait for an answer; default: what the adapter needs"), "BITS",
          integerFrom(37, kLongestSlotTime)},
         {"--project", tr("Gives names, GSD texts and bus parameters"), "PROJECT"},
         {"--yes", tr("Agree to change a station")},
         {"--force-join", tr("Enter a running token ring that the adapter is too slow for; may stop the plant")}});
    return own;
}

Parameter stationArgument() {
    return {"N", tr("The station's address"), {}, integerFrom(0, kFactoryAddress.value())};
}

Parameter stationOrAllArgument() {
    return {"N", tr("The station's address, or all"), {}, [](const QString& value) {
                return value == "all" ? QString() : stationArgument().check(value);
            }};
}

const std::map<QString, dp::Command>& controlCommands() {
    static const std::map<QString, dp::Command> commands{{"sync", dp::Command::Sync},
                                                         {"unsync", dp::Command::Unsync},
                                                         {"freeze", dp::Command::Freeze},
                                                         {"unfreeze", dp::Command::Unfreeze}};
    return commands;
}

std::optional<std::uint8_t> parseGroups(const QString& list) {
    std::uint8_t mask = 0;
    for (const QString& word : list.split(',', Qt::SkipEmptyParts)) {
        const auto group = core::parseInteger(word);
        if (!(group >= 1 && group <= 8)) {
            return std::nullopt;
        }
        mask |= 1 << (*group - 1);
    }
    return mask;
}

core::Session::Listener consoleListener() {
    return {.event = [](const core::Finding& finding) {
        // A command reports the faults of its own connections itself.
        if ((finding.severity != core::Severity::Note && finding.rule != "lli-fault") ||
            finding.rule == "rate-detected") {
            printError(linesOf({finding}).front());
        }
    }};
}

BusVisit::BusVisit(const core::Connection& connection) : session_(connection, consoleListener()) {
    catchInterrupts();
    watcher_ = std::jthread([this](const std::stop_token& stop) {
        while (!stop.stop_requested() && !interrupted()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        session_.close();
    });
}

Result<> consent(const core::Connection& connection, const QString& effect, const Arguments& arguments) {
    if (connection.isSimulated() || arguments.has("--yes")) {
        return {};
    }
    return core::failure(effect + ' ' + tr("Add --yes to go ahead."));
}

std::function<Result<Report>(const Arguments&)>
online(std::function<Result<Report>(const core::Connection&, const Arguments&)> run) {
    return [run = std::move(run)](const Arguments& arguments) {
        const auto connection = connectionFrom(arguments);
        return connection ? run(*connection, arguments) : std::unexpected(connection.error());
    };
}

std::function<Result<Report>(const Arguments&)>
onlineWithProject(std::function<Result<Report>(const core::Connection&, const Arguments&)> run) {
    return [run = online(std::move(run))](Arguments arguments) -> Result<Report> {
        if (arguments.has("--project") && arguments.text("--project") != arguments.text("PROJECT")) {
            return core::failure(tr("This command works with PROJECT, so it takes no other with --project."));
        }
        arguments.values["--project"] = arguments.all("PROJECT");
        return run(arguments);
    };
}

} // namespace bw::cli
