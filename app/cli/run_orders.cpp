#include "app/cli/run_orders.h"

#include "app/cli/input_lines.h"
#include "core/compile/master_sets.h"
#include "core/dp/slave_changes.h"
#include "database/project_file.h"

namespace bw::cli {
namespace {

constexpr std::chrono::milliseconds kOrderInterval{10};

QString withoutComment(const QString& line) {
    // The name of a signal may have a # in it.
    const bool isSet = line.simplified().startsWith("set ", Qt::CaseInsensitive);
    const qsizetype comment = line.indexOf('#', isSet ? std::max<qsizetype>(line.indexOf('='), 0) : 0);
    return (comment < 0 ? line : line.left(comment)).simplified();
}

} // namespace

Result<core::OutputPatch> parseOutput(const QString& text) {
    const QString address = text.section('=', 0, 0).trimmed();
    const auto bytes = parseHex(text.section('=', 1).toStdString());
    if (!text.contains('=') || !stationArgument().check(address).isEmpty() || !bytes) {
        return core::failure(compose(tr("\"%1\" is not of the form N=BYTES, such as 8=01FF"), text));
    }
    return core::OutputPatch{Address(static_cast<int>(*core::parseInteger(address))), 0, *bytes};
}

RunOrders::RunOrders(BusSession& session, const core::MasterRun& run, core::Project project, QString path, Address own)
    : session_(session.open()),
      run_(run),
      project_(std::move(project)),
      path_(std::move(path)),
      own_(own),
      complaints_(session.feed<QString>(printError)),
      thread_([this](const std::stop_token& stop) { keepObeying(stop); }) {}

const core::Project& RunOrders::finish() {
    thread_ = {};
    return project_;
}

template <class T>
Result<T> RunOrders::perform(core::Procedure<T> procedure) {
    std::optional<Result<T>> result;
    const auto done = inbox_.feed<Result<T>>([&result](Result<T> ended) { result = std::move(ended); });
    const std::stop_callback passOn(
        stop_, [job = session_.run<T>(std::move(procedure), done, {}, core::Pace::RealTime)]() mutable {
            job.request_stop();
        });
    while (!result) {
        inbox_.deliverAll(kOrderInterval);
    }
    return std::move(*result);
}

template <class T>
Result<T> RunOrders::give(const core::Change<T>& order) {
    BW_TRY_VALUE(auto procedure, consent(order, typedConsent()));
    return perform(std::move(procedure));
}

void RunOrders::keepObeying(const std::stop_token& stop) {
    stop_ = stop;
    InputLines input;
    if (!perform(run_.awaitStart())) {
        return;
    }
    for (; !stop.stop_requested() && !interrupted(); std::this_thread::sleep_for(kOrderInterval)) {
        for (const QString& line : input.take()) {
            if (const auto obeyed = obey(withoutComment(line)); !obeyed) {
                complaints_(obeyed.error().message);
            }
        }
    }
}

Result<> RunOrders::obey(const QString& line) {
    const QString verb = line.section(' ', 0, 0).toLower();
    const QString rest = line.section(' ', 1);
    if (verb.isEmpty()) {
        return {};
    }
    if (const auto mode = core::modeOf(verb); mode > dp::Mode::Offline) {
        return give(run_.setMode(*mode));
    }
    if (verb == "mark") {
        BW_TRY_VALUE(const QString outcome, perform(run_.mark()));
        complaints_(outcome);
        return {};
    }
    if (verb == "output" || verb == "set") {
        BW_TRY_VALUE(const auto patch,
                     verb == "set" ? patchFor(project_, compile(project_).addresses, rest) : parseOutput(rest));
        BW_TRY(give(run_.arm()));
        return perform(run_.write(patch, project_));
    }
    if ((verb == "activate" || verb == "deactivate") && stationArgument().check(rest).isEmpty()) {
        const Address slave(static_cast<int>(*core::parseInteger(rest)));
        return give(run_.setSlaveActive(slave, verb == "activate", project_));
    }
    if (controlCommands().contains(verb) && parseGroups(rest)) {
        return control(controlCommands().at(verb), *parseGroups(rest));
    }
    return verb == "reload"
               ? reload()
               : core::failure(compose(tr("\"%1\" is no order. There are: %2."), (verb + ' ' + rest).trimmed(), kList));
}

Result<> RunOrders::control(dp::Command command, std::uint8_t groups) {
    BW_TRY_VALUE(core::Findings findings, give(core::sendControl(kBroadcast, command, groups, &project_)));
    std::erase_if(findings, [](const core::Finding& finding) { return finding.severity == core::Severity::Note; });
    std::ranges::for_each(linesOf(findings), complaints_);
    return {};
}

Result<> RunOrders::reload() {
    BW_TRY_VALUE(core::LoadedProject loaded, database::openWholeProject(path_));
    BW_TRY_VALUE(const core::Station* master, dpMasterOf(loaded.project, own_.value()));
    loaded.project.setAddress(master->id, own_.value());
    BW_TRY(give(run_.sendChanges(loaded.project)));
    project_ = std::move(loaded.project);
    return {};
}

} // namespace bw::cli
