#include "app/cli/fms_access.h"

#include "app/cli/wire_option.h"
#include "core/explain/fms_errors.h"
#include "core/model/fms_values.h"

namespace bw::cli {

std::vector<Parameter> withCref(std::vector<Parameter> own, bool required) {
    own.push_back({"--cref", tr("The entry in our own CRL"), "C", integerFrom(1, 0xFFFF), required});
    own.push_back(wireOption());
    std::vector<Parameter> all = withBusOptions(std::move(own));
    std::ranges::find(all, "--address", &Parameter::name)->help =
        tr("The project's master to stand in for; default: the first that has the CREF");
    return all;
}

int crefOf(const Arguments& arguments) {
    return static_cast<int>(arguments.integer("--cref").value_or(0));
}

QString checkVariable(const QString& value) {
    return core::parseVariable(value)
               ? QString()
               : compose(tr("\"%1\" is not an index up to 65535, one with a subindex as in 200.3, or a name"), value);
}

std::function<Result<Report>(const Arguments&)>
onlineAsFms(std::function<Result<Report>(const core::Connection&, const Arguments&)> run) {
    return online([run = std::move(run)](core::Connection connection, const Arguments& arguments) -> Result<Report> {
        if (!connection.project) {
            return core::failure(tr("FMS needs a CRL. Name the project that has it with --project."));
        }
        const auto cref = arguments.has("--cref") ? std::optional(crefOf(arguments)) : std::nullopt;
        const core::Station* own = arguments.has("--address") ? connection.project->at(connection.address.value())
                                                              : defaultFmsStation(*connection.project, cref);
        if (!own || !own->isMaster() || own->fms.crl.entries.empty() || (cref && !own->fms.crl.find(*cref))) {
            const QString what = cref ? compose(tr("CREF %1"), *cref) : tr("a CRL");
            return core::failure(
                arguments.has("--address")
                    ? compose(tr("The project has no master at address %1 with %2."), connection.address, what)
                    : compose(tr("No master of the project has %1."), what));
        }
        connection.address = Address(own->address);
        if (!connection.isSimulated()) {
            printError(core::fmsCaveat());
        }
        return run(connection, arguments);
    });
}

Json toJson(const core::FmsReading& reading) {
    Json values = Json::array();
    for (qsizetype position = 0; position < reading.values.size(); ++position) {
        values.push_back(core::valueJson(reading.layout[position].type, reading.values[position]));
    }
    return {{"data", toHex(reading.data)}, {"values", values}};
}

QString textOf(const core::FmsReading& reading) {
    return reading.values.isEmpty() ? toText(reading.data) : core::joinValues(reading.values);
}

} // namespace bw::cli
