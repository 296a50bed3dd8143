#include "app/cli/fms_access.h"
#include "app/cli/wire_option.h"
#include "core/explain/error_table.h"
#include "core/formats/fms_text.h"
#include "core/model/fms_fields.h"
#include "core/model/fms_values.h"

namespace bw::cli {
namespace {

using core::Connection;
using core::Online;

QStringList factLines(const core::FmsFacts& facts) {
    std::vector<QStringList> rows;
    for (const auto& [title, text] : facts) {
        rows.push_back({title, text});
    }
    return table(rows);
}

Result<Report> doneReport(const Result<>& done, const QString& line) {
    return done ? Result<Report>(Report{Json::object(), {line}}) : std::unexpected(done.error());
}

Result<Report> sendChange(const Connection& connection, const Arguments& arguments, const core::Change<>& change,
                          const QString& line) {
    BW_TRY_VALUE(const auto sending, consent(change, promptOf(connection, arguments)));
    return doneReport(runOnBus(connection, alone(sending)), line);
}

core::FmsCaller callerOf(const Connection& connection) {
    return {connection.address, *connection.project};
}

core::FmsTarget targetOf(const Arguments& arguments) {
    const auto count = arguments.integer("--count");
    return {.cref = crefOf(arguments),
            .variable = *core::parseVariable(arguments.text("INDEX")),
            .type = core::dataTypeOf(arguments.text("--type")),
            .count = count ? std::optional<int>(*count) : std::nullopt};
}

Result<Report> open(const Connection& connection, const Arguments& arguments) {
    const int cref = crefOf(arguments);
    return doneReport(
        runOnBus(connection, alone<void>([=](const Online& online) { return openConnection(online, cref); })),
        compose(tr("CREF %1 has been opened, and closed again."), cref));
}

Result<Report> status(const Connection& connection, const Arguments& arguments) {
    BW_TRY_VALUE(const auto status, runOnBus(connection, alone<fms::Status>([&](const Online& online) {
                                                 return readFmsStatus(online, crefOf(arguments));
                                             })));
    return Report{{{"logical", status.logical}, {"physical", status.physical}, {"detail", toHex(status.detail)}},
                  factLines(core::factsOf(status))};
}

Result<Report> identify(const Connection& connection, const Arguments& arguments) {
    BW_TRY_VALUE(const auto identity, runOnBus(connection, alone<fms::Identity>([&](const Online& online) {
                                                   return readFmsIdentity(online, crefOf(arguments));
                                               })));
    return Report{{{"vendor", identity.vendor}, {"model", identity.model}, {"revision", identity.revision}},
                  factLines(core::factsOf(identity))};
}

Result<Report> getOd(const Connection& connection, const Arguments& arguments) {
    const auto index = arguments.has("INDEX") ? std::optional<int>(*arguments.integer("INDEX")) : std::nullopt;
    BW_TRY_VALUE(const auto found, runOnBus(connection, alone<core::PartnerObjects>([&](const Online& online) {
                                                return browseObjects(online, crefOf(arguments), index);
                                            })));
    Json objects = Json::array();
    std::vector<QStringList> rows{
        {tr("Index"), tr("Name"), tr("Kind"), tr("Type"), found.longForm ? tr("Anybody may") : ""}};
    for (const fms::Object& object : found.objects) {
        objects.push_back(core::toJson(core::FmsObject{object}));
        rows.push_back({toText(object.index), toText(object.name), core::nameOf(object.kind), core::typeText(object),
                        found.longForm ? fieldOf(core::objectFields(), "access").get({object}) : ""});
    }
    return Report{{{"objects", objects}, {"long_form", found.longForm}}, table(rows)};
}

Result<Report> read(const Connection& connection, const Arguments& arguments) {
    const core::FmsTarget target = targetOf(arguments);
    BW_TRY_VALUE(const auto reading, runOnBus(connection, alone<core::FmsReading>([&](const Online& online) {
                                                  return readObject(online, target);
                                              })));
    return Report{toJson(reading),
                  table({{tr("Value"), reading.values.isEmpty() ? tr("unknown; name its --type") : textOf(reading)},
                         {tr("Bytes"), toText(reading.data)}})};
}

Result<Report> writeVariable(const Connection& connection, const Arguments& arguments) {
    core::FmsData data = arguments.all("VALUE");
    if (arguments.has("--raw")) {
        const QString text = arguments.all("VALUE").join(' ');
        if (const QString problem = checkBytes(text); !problem.isEmpty()) {
            return core::failure(problem + '.');
        }
        data = *parseHex(text.toStdString());
    }
    return sendChange(connection, arguments, writeObject(targetOf(arguments), data, callerOf(connection)),
                      tr("Written."));
}

Result<Report> announce(const Connection& connection, const Arguments& arguments) {
    const core::FmsTarget target = targetOf(arguments);
    const auto number = static_cast<int>(arguments.integer("--number").value_or(0));
    return sendChange(connection, arguments, announceObject(target.cref, target.variable, number, callerOf(connection)),
                      tr("Sent."));
}

Result<Report> send(const Connection& connection, const Arguments& arguments) {
    const Bytes data = parseHex(arguments.all("BYTES").join(' ').toStdString()).value_or(Bytes());
    return sendChange(connection, arguments, sendBytes(crefOf(arguments), data, callerOf(connection)),
                      tr("Sent, and acknowledged."));
}

Result<Report> explain(const Arguments& arguments) {
    BW_TRY(wireOf(arguments)); // Error numbers do not depend on the file, but a faulty one is refused everywhere.
    const auto found = core::searchErrors(arguments.all("WORDS").join(' '));
    Report report{{{"errors", Json::array()}},
                  {},
                  found.empty(),
                  found.empty() ? tr("No error has those words and numbers.") : ""};
    for (const core::ErrorText& error : found) {
        report.json["errors"].push_back({{"kind", keyOf(error.group)},
                                         {"name", error.label()},
                                         {"meaning", core::tr(error.meaning)},
                                         {"cure", core::tr(error.cure)}});
        report.lines << compose("%1: %2 %3", error.label(), core::tr(error.meaning), core::tr(error.cure));
    }
    return report;
}

} // namespace

void addFmsCommands(CommandSet& set) {
    const Parameter variable{
        "INDEX", tr("The object's index or name, or an element of it as in 200.3"), {}, checkVariable};
    const Parameter type{
        "--type", tr("Its data type; default: the project's, or else the partner is asked"), "TYPE",
        [](const QString& value) { return core::dataTypeOf(value) ? QString() : oneOf(core::dataTypeNames())(value); }};
    set.groups["fms"] = tr("Talk FMS as one of the project's masters; tried only against our own simulator");
    set.commands.insert(
        set.commands.end(),
        {{"fms open", tr("Try whether a connection opens"), withCref({}), onlineAsFms(open)},
         {"fms status", tr("Ask the partner for its status"), withCref({}), onlineAsFms(status)},
         {"fms identify", tr("Ask the partner who it is"), withCref({}), onlineAsFms(identify)},
         {"fms get-od", tr("List the partner's objects"),
          withCref({{.name = "INDEX",
                     .help = tr("Only this one"),
                     .check = integerFrom(fms::kFirstFreeIndex, fms::kLastIndex),
                     .optional = true}}),
          onlineAsFms(getOd)},
         {"fms read", tr("Read an object of the partner"),
          withCref({variable, type, {"--count", tr("Over FDL defined: how many elements"), "K", integerFrom(1, 255)}}),
          onlineAsFms(read)},
         {"fms write", tr("Write an object of the partner"),
          withCref({variable,
                    {.name = "VALUE", .help = tr("One for each element"), .many = true},
                    type,
                    {"--raw", tr("The values are bytes in hex, in the station's byte order")}}),
          onlineAsFms(writeVariable)},
         {"fms report",
          tr("Send one of our own objects: an event as EventNotification, any other as InformationReport"),
          withCref({variable, {"--number", tr("The event's number; default: 0"), "K", integerFrom(0, 255)}}),
          onlineAsFms(announce)},
         {"fms explain",
          tr("Look up an error number, class, initiate error or abort reason"),
          {{.name = "WORDS",
            .help = tr("Such as: 0x81, class 6 7, lli abort 0; default: all"),
            .optional = true,
            .many = true},
           wireOption()},
          explain},
         {"fdl send", tr("Send bytes over an FDL transparent entry"),
          withCref({{.name = "BYTES", .help = tr("In hex"), .check = checkBytes, .many = true}}), onlineAsFms(send)}});
}

} // namespace bw::cli
