#include "app/cli/bus_access.h"
#include "app/cli/input_lines.h"
#include "app/cli/plant_report.h"
#include "core/compile/master_sets.h"
#include "core/dp/master_run.h"
#include "core/dp/plant_watch.h"
#include "core/dp/slave_changes.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

using core::Connection;
using core::Pace;

constexpr const char* kOrders = "operate, clear, stop, output N=BYTES, set SIGNAL=VALUE, activate N, deactivate N, "
                                "sync, unsync, freeze or unfreeze [GROUPS], reload";

Result<core::OutputPatch> parseOutput(const QString& text) {
    const QString address = text.section('=', 0, 0).trimmed();
    const auto bytes = parseHex(text.section('=', 1).toStdString());
    if (!text.contains('=') || !stationArgument().check(address).isEmpty() || !bytes) {
        return core::failure(compose(tr("\"%1\" is not of the form N=BYTES, such as 8=01FF"), text));
    }
    return core::OutputPatch{Address(static_cast<int>(*core::parseInteger(address))), 0, *bytes};
}

Result<core::RunOptions> optionsOf(const core::Project& project, const Arguments& arguments) {
    if (arguments.has("--cycles") && arguments.has("--seconds")) {
        return core::failure(tr("Choose one of --cycles and --seconds."));
    }
    core::RunOptions options{.mode = core::modeOf(arguments.text("--mode")).value_or(dp::Mode::Operate),
                             .takeOver = arguments.has("--take-over"),
                             .cycles = arguments.integer("--cycles"),
                             .time = arguments.seconds("--seconds")};
    if (options.cycles && options.mode == dp::Mode::Stop) {
        return core::failure(tr("In Stop there are no cycles to count."));
    }
    for (const QString& slave : arguments.all("--without")) {
        options.without.emplace_back(static_cast<int>(*core::parseInteger(slave)));
    }
    for (const QString& output : arguments.all("--output")) {
        options.outputs.push_back(*parseOutput(output));
    }
    for (const QString& assignment : arguments.all("--set")) {
        BW_TRY_VALUE(const auto patch, patchFor(project, compile(project).addresses, assignment));
        options.outputs.push_back(patch);
    }
    return options;
}

/// Carries out the lines of standard input while the master runs.
class Orders {
public:
    Orders(BusSession& session, const core::MasterRun& run, core::Project project, QString path, Address own)
        : session_(session), run_(run), project_(std::move(project)), path_(std::move(path)), own_(own) {}

    const core::Project& project() const { return project_; }

    void obeyInput() {
        for (const QString& line : input_.take()) {
            const QString plain = line.section('#', 0, 0).simplified();
            if (const auto obeyed = obey(plain.section(' ', 0, 0).toLower(), plain.section(' ', 1)); !obeyed) {
                printError(obeyed.error().message);
            }
        }
    }

private:
    Result<> obey(const QString& verb, const QString& rest) {
        if (verb.isEmpty()) {
            return {};
        }
        if (const auto mode = core::modeOf(verb); mode > dp::Mode::Offline) {
            return give(run_.setMode(*mode));
        }
        if (verb == "output" || verb == "set") {
            BW_TRY_VALUE(const auto patch,
                         verb == "set" ? patchFor(project_, compile(project_).addresses, rest) : parseOutput(rest));
            BW_TRY(give(run_.arm()));
            return session_.run(run_.write(patch, project_), Pace::RealTime);
        }
        if ((verb == "activate" || verb == "deactivate") && stationArgument().check(rest).isEmpty()) {
            const Address slave(static_cast<int>(*core::parseInteger(rest)));
            return give(run_.setSlaveActive(slave, verb == "activate", project_));
        }
        if (controlCommands().contains(verb) && parseGroups(rest)) {
            return give(core::sendControl(kBroadcast, controlCommands().at(verb), *parseGroups(rest), &project_));
        }
        return verb == "reload" ? reload()
                                : core::failure(compose(tr("\"%1\" is no order. There are: %2."),
                                                        (verb + ' ' + rest).trimmed(), kOrders));
    }

    Result<> reload() {
        BW_TRY_VALUE(core::LoadedProject loaded, database::openWholeProject(path_));
        BW_TRY_VALUE(const core::Station* master, dpMasterOf(loaded.project, own_.value()));
        loaded.project.setAddress(master->id, own_.value());
        BW_TRY(give(run_.sendChanges(loaded.project)));
        project_ = std::move(loaded.project);
        return {};
    }

    template <class T>
    Result<> give(const core::Change<T>& order) {
        BW_TRY_VALUE(const auto procedure, consent(order, typedConsent()));
        BW_TRY(session_.run(procedure, Pace::RealTime));
        return {};
    }

    BusSession& session_;
    const core::MasterRun& run_;
    core::Project project_;
    QString path_;
    Address own_;
    InputLines input_;
};

core::PlantFeed viewsFor(ChangePrinter& printer, BusSession& session) {
    return session.feed<core::PlantView>([&printer](const core::PlantView& view) { printer.print(view); },
                                         core::kMostWaitingViews);
}

Report runReport(const core::PlantView& view, const core::Project& project, const core::RunOptions& options) {
    const core::CycleTimes& cycles = view.cycles;
    Report report = reportOf(view, &project);
    Json json{{"mode", core::keyOf(*view.mode)},
              {"cycles", cycles.count},
              {"cycle_us", cycles.meanUs},
              {"shortest_cycle_us", cycles.shortestUs},
              {"longest_cycle_us", cycles.longestUs}};
    json.update(report.json);
    report.json = std::move(json);
    const auto text = [](double microseconds) { return core::millisecondsText(microseconds / 1000); };
    report.lines << (cycles.count == 0
                         ? compose(tr("%1, and no cycle in which every slave exchanged data."),
                                   core::textOf(*view.mode))
                         : compose(tr("%1. Cycles: %2, of %3 on average, from %4 to %5."), core::textOf(*view.mode),
                                   cycles.count, text(cycles.meanUs), text(cycles.shortestUs), text(cycles.longestUs)));
    report.foundErrors = report.foundErrors || (cycles.count < options.cycles && !interrupted());
    return report;
}

Result<Report> run(Connection connection, const Arguments& arguments) {
    const core::Project& project = *connection.project;
    BW_TRY_VALUE(const core::Station* master, dpMasterOf(project, arguments.integer("--address")));
    BW_TRY_VALUE(core::RunOptions options, optionsOf(project, arguments));
    if (arguments.has("--address")) {
        connection.project->setAddress(master->id, connection.address.value());
    }
    connection.address = Address(master->address);

    ChangePrinter printer(arguments.has("--watch"));
    BusSession session(connection);
    options.views = viewsFor(printer, session);
    const core::MasterRun masterRun(project, connection.address, options);
    BW_TRY_VALUE(const auto running, consent(masterRun.start(), promptOf(connection, arguments)));
    Orders orders(session, masterRun, project, arguments.text("PROJECT"), connection.address);
    const auto obeyOnceRunning = [&] {
        if (printer.hasPrinted()) {
            orders.obeyInput();
        }
    };
    BW_TRY_VALUE(const core::PlantView view,
                 session.run(running, options.cycles ? Pace::AsFastAsPossible : Pace::RealTime, obeyOnceRunning));

    Report report = runReport(view, orders.project(), options);
    report.json["history"] = printer.history();
    if (arguments.has("--diagnostics")) {
        const Report own = reportOf(*view.device);
        report.json["device"] = own.json;
        report.lines << QString() << own.lines;
    }
    return report;
}

Result<Report> watch(const Connection& connection, const Arguments& arguments) {
    std::vector<Address> slaves;
    for (const QString& slave : arguments.all("N")) {
        slaves.emplace_back(static_cast<int>(*core::parseInteger(slave)));
    }
    ChangePrinter printer(true);
    BusSession session(connection);
    const core::Procedure<core::PlantView> watching = [&,
                                                       views = viewsFor(printer, session)](const core::Online& online) {
        return watchPlant(online, slaves, arguments.seconds("--seconds"), views);
    };
    BW_TRY_VALUE(const core::PlantView view, session.run(watching, Pace::RealTime));
    Report report = reportOf(view, connection.plan());
    report.json["history"] = printer.history();
    return report;
}

} // namespace

void addRunCommands(CommandSet& set) {
    const Parameter seconds{"--seconds", tr("For how long; default: until Ctrl-C"), "S", checkSeconds};
    const Check output = [](const QString& value) {
        return parseOutput(value) ? QString() : parseOutput(value).error().message;
    };
    std::vector<Parameter> parameters = withBusOptions(
        {{"PROJECT", compose(tr("A project, or demo. Standard input takes: %1"), kOrders)},
         {"--cycles", tr("Stop after this many cycles in which all slaves exchange data"), "K",
          integerFrom(1, 1'000'000'000'000)},
         seconds,
         {.name = "--output",
          .help = tr("The outputs of a slave; the rest is zero"),
          .valueName = "N=BYTES",
          .check = output,
          .many = true},
         {.name = "--set",
          .help = tr("An output signal, by its name or address"),
          .valueName = "SIGNAL=VALUE",
          .many = true},
         {"--mode", tr("The mode to start in; default: operate"), "MODE", oneOf({"stop", "clear", "operate"})},
         {.name = "--without",
          .help = tr("Leave this slave deactivated"),
          .valueName = "N",
          .check = stationArgument().check,
          .many = true},
         {"--take-over", tr("Even the slaves that another master has locked")},
         {"--watch", tr("Print inputs and outputs as they change")},
         {"--diagnostics", tr("Add our own lamps, bus parameters and counters")}});
    std::ranges::find(parameters, "--address", &Parameter::name)->help =
        tr("Our own address; default: that of the project's master");
    set.commands.push_back(
        {"dp run", tr("Run a project's slaves as their master"), parameters, onlineWithProject(run)});
    set.commands.push_back({"dp watch",
                            tr("Follow the inputs, outputs and diagnoses of slaves that another master runs"),
                            withBusOptions({{.name = "N",
                                             .help = tr("Their addresses; default: all of the project's"),
                                             .check = stationArgument().check,
                                             .optional = true,
                                             .many = true},
                                            seconds}),
                            online(watch)});
}

} // namespace bw::cli
