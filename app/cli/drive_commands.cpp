#include "app/cli/bus_access.h"
#include "core/base/csv.h"
#include "core/base/files.h"
#include "core/dp/master_run.h"
#include "core/explain/drive_values.h"
#include "core/profiles/drive/parameters.h"
#include "core/profiles/drive/status.h"

namespace bw::cli {
namespace {

core::DriveAccess driveOf(const Arguments& arguments) {
    const auto slot = arguments.integer("--slot");
    return {arguments.address("N"), arguments.has("--pkw"),
            static_cast<std::uint8_t>(arguments.integer("--object").value_or(1)),
            slot ? std::optional(static_cast<std::uint8_t>(*slot)) : std::nullopt};
}

/// Runs a job that has consent for its `effect`, if it has one. For the PKW channel, we start the drive around it.
template <class T>
Result<T> runOnDrive(const core::Connection& given, const Arguments& arguments, const core::Procedure<T>& job,
                     const QString& effect = {}) {
    const core::DriveAccess access = driveOf(arguments);
    if (!access.usesPkw) {
        return effect.isEmpty() ? runOnBus(given, job)
                                : changeOnBus(given, core::Change<T>({}, effect, given.plan(), job), arguments);
    }
    BW_TRY(checkPkw(access, given.plan()));
    BW_TRY_VALUE(const core::Connection connection, inPlaceOfMaster(access.slave, given, arguments));
    const QString whole = (core::MasterRun::effectOfAround(access.slave, connection.plan()) + ' ' + effect).trimmed();
    return changeOnBus(connection,
                       core::Change<T>({}, whole, connection.plan(),
                                       core::MasterRun::around(access.slave, dp::Mode::Operate, {}, job)),
                       arguments);
}

template <class T>
Result<T> changeDrive(const core::Connection& connection, const Arguments& arguments, const core::Change<T>& change) {
    // `runOnDrive` asks, together with the start of the drive.
    return runOnDrive(connection, arguments, *consent(change, typedConsent()), change.effect());
}

Report reportOnValue(const profidrive::Place& place, const profidrive::Value& value) {
    return {{{"values", core::numbersOf(value)}, {"format", core::keyOf(value.format)}, {"data", toHex(value.data)}},
            {compose("%1 = %2  (%3)", core::textOf(place), core::textOf(value), core::keyOf(value.format))}};
}

Result<Report> readFromDrive(const core::Connection& connection, const Arguments& arguments) {
    BW_TRY_VALUE(const auto place, core::parseDrivePlace(arguments.text("PNU"),
                                                         static_cast<int>(arguments.integer("--count").value_or(1))));
    BW_TRY_VALUE(const auto value,
                 runOnDrive<profidrive::Value>(connection, arguments, [&](const core::Online& online) {
                     return readDriveParameter(online, driveOf(arguments), place);
                 }));
    return reportOnValue(place, value);
}

Result<Report> writeToDrive(const core::Connection& connection, const Arguments& arguments) {
    const QStringList elements = arguments.all("VALUE");
    BW_TRY_VALUE(const auto place, core::parseDrivePlace(arguments.text("PNU"), static_cast<int>(elements.size())));
    BW_TRY_VALUE(const auto value,
                 changeDrive(connection, arguments,
                             writeDriveParameter(driveOf(arguments), place, elements, connection.plan())));
    return reportOnValue(place, value);
}

Report reportOnWords(const core::DriveWords& words) {
    std::vector<QStringList> rows{
        {tr("Control word"), compose("%1  %2", core::identText(words.control), core::controlWordText(words.control))},
        {tr("Status word"), compose("%1  %2", core::identText(words.status), core::statusWordText(words.status))}};
    for (const auto& [title, percent] : {std::pair(tr("Setpoint"), words.setpoint), {tr("Speed"), words.speed}}) {
        if (percent) {
            rows.push_back({title, QString::number(*percent, 'f', 1) + " %"});
        }
    }
    const QStringList obstacles = words.obstacles();
    return {{{"state", core::keyOf(words.state())},
             {"control_word", words.control},
             {"status_word", words.status},
             {"setpoint", words.setpoint},
             {"speed", words.speed},
             {"obstacles", std::vector(obstacles.begin(), obstacles.end())}},
            table(rows) << QString() << explanationOf(words)};
}

Result<Report> showDriveStatus(const core::Connection& connection, const Arguments& arguments) {
    BW_TRY_VALUE(const auto status,
                 runOnDrive<core::DriveStatus>(connection, arguments, [&](const core::Online& online) {
                     return readDriveStatus(online, driveOf(arguments));
                 }));
    Report report = status.words
                        ? reportOnWords(*status.words)
                        : Report{Json::object(), {tr("It is not exchanging data, so its state is not known.")}};
    report.lines = table(status.rows()) << QString() << report.lines;
    report.json.update({{"identity", status.identity},
                        {"profile", status.profile},
                        {"telegram", status.telegram},
                        {"faults", status.faultCases}});
    return report;
}

Result<Report> explainDrive(const core::Connection& connection, const Arguments& arguments) {
    const auto time = arguments.seconds("--for").value_or(std::chrono::seconds(2));
    BW_TRY_VALUE(const auto words, runOnBus<core::DriveWords>(connection, [&](const core::Online& online) {
                     return listenToDrive(online, driveOf(arguments), time, {});
                 }));
    return reportOnWords(words);
}

Result<Report> saveDrive(const core::Connection& connection, const Arguments& arguments) {
    const QString path = arguments.text("FILE");
    BW_TRY_VALUE(const auto numbers, core::parseDriveNumbers(arguments.all("PNUS").join(' ')));
    BW_TRY(checkReplacing(path, arguments));
    BW_TRY_VALUE(const auto settings,
                 runOnDrive<core::DriveSettings>(connection, arguments, [&](const core::Online& online) {
                     return readDriveSettings(online, driveOf(arguments), numbers);
                 }));
    BW_TRY(core::writeFile(path, core::writeCsv(rowsOf(settings))));
    return Report{{{"path", path}, {"values", settings.size()}},
                  {compose(tr("Values saved in %1: %2."), path, settings.size())}};
}

Report reportOnDifferences(const core::DriveDifferences& differences) {
    Report report{{{"differences", Json::array()}}, {}, !differences.empty()};
    std::vector<QStringList> rows{{tr("Parameter"), tr("In the file"), tr("In the drive")}};
    for (const core::DriveDifference& it : differences) {
        rows.push_back(it.cells());
        report.json["differences"].push_back({{"parameter", rows.back().front()},
                                              {"file", core::numbersOf(it.wanted.value)},
                                              {"drive", it.found.error() ? Json() : core::numbersOf(it.found)},
                                              {"code", it.refusal ? it.refusal : it.found.error()}});
    }
    report.lines = differences.empty() ? QStringList{tr("The drive has every value of the file.")} : table(rows);
    return report;
}

Result<Report> compareDrive(const core::Connection& connection, const Arguments& arguments) {
    BW_TRY_VALUE(const auto settings, core::readDriveSettings(arguments.text("FILE")));
    BW_TRY_VALUE(const auto differences,
                 runOnDrive<core::DriveDifferences>(connection, arguments, [&](const core::Online& online) {
                     return compareDriveSettings(online, driveOf(arguments), settings);
                 }));
    return reportOnDifferences(differences);
}

Result<Report> restoreDrive(const core::Connection& connection, const Arguments& arguments) {
    BW_TRY_VALUE(const auto settings, core::readDriveSettings(arguments.text("FILE")));
    BW_TRY_VALUE(const auto left, changeDrive(connection, arguments,
                                              restoreDriveSettings(driveOf(arguments), settings, connection.plan())));
    Report report = reportOnDifferences(left);
    report.remark =
        tr("Many drives forget written values at power-off until they are told to store them. See the drive's manual.");
    return report;
}

} // namespace

void addDriveCommands(CommandSet& set) {
    const Parameter object{"--object", tr("The drive object or axis; default: 1"), "K", integerFrom(0, 255)};
    const auto aboutDrive = [&](std::vector<Parameter> own) {
        own.insert(own.begin(), stationArgument());
        own.insert(own.end(), {object,
                               {"--slot", tr("The slot of record 47; default: find it"), "SLOT", integerFrom(0, 254)},
                               {"--pkw", tr("Use the PKW channel, as the drive's master, instead of record 47")}});
        return withBusOptions(std::move(own));
    };
    const Parameter number{"PNU", tr("The parameter's number, and perhaps a subindex: 1082.2")};
    const Parameter file{"FILE", tr("The parameter list, a CSV file")};
    set.groups["drive"] = tr("The state and the parameters of PROFIdrive drives");
    set.commands.insert(
        set.commands.end(),
        {{"drive status", tr("Show a drive's identity, telegram, fault buffer and state"), aboutDrive({}),
          online(showDriveStatus)},
         {"drive why", tr("Say why a drive does not run, from listening alone"),
          withBusOptions({stationArgument(),
                          object,
                          {"--pkw", tr("Without a project: its data starts with a PKW channel")},
                          {"--for", tr("How long to listen; default: 2"), "SECONDS", checkSeconds}}),
          online(explainDrive)},
         {"drive read", tr("Read a parameter"),
          aboutDrive(
              {number,
               {"--count", tr("This many elements of an array"), "K", integerFrom(1, profidrive::kMostElements)}}),
          online(readFromDrive)},
         {"drive write", tr("Write a parameter"),
          aboutDrive({number, {.name = "VALUE", .help = tr("Its value, or those of several elements"), .many = true}}),
          online(writeToDrive)},
         {"drive save", tr("Save parameters to a file"),
          aboutDrive({file,
                      {.name = "PNUS", .help = tr("Numbers and ranges, such as 1080-1082 2000"), .many = true},
                      replaceOption()}),
          online(saveDrive)},
         {"drive compare", tr("Compare a drive with a saved list"), aboutDrive({file}), online(compareDrive)},
         {"drive restore", tr("Write a saved list to a drive"), aboutDrive({file}), online(restoreDrive)}});
}

} // namespace bw::cli
