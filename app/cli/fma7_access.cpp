#include "app/cli/fma7_access.h"

#include "app/cli/wire_option.h"
#include "core/explain/fms_errors.h"
#include "core/fms/stand_in.h"

namespace bw::cli {
namespace {

constexpr QLatin1StringView kLocal("local");

QString checkStation(const QString& value) {
    return value == kLocal || integerFrom(0, kFactoryAddress.value())(value).isEmpty()
               ? QString()
               : compose(tr("\"%1\" is neither an address from 0 to 126 nor \"local\""), value);
}

} // namespace

std::vector<Parameter> withManagedStation(std::vector<Parameter> own) {
    own.insert(own.begin(), {"N", tr("The station's address, or \"local\" for our own"), {}, checkStation});
    own.push_back(wireOption());
    return withBusOptions(std::move(own));
}

Management::Management(const core::Connection& connection, const Arguments& arguments)
    : connection_(connection),
      arguments_(arguments),
      station_(arguments.integer("N") ? arguments.address("N") : connection.address),
      session_(connection) {}

BusSession& Management::open() {
    if (!std::exchange(isOpen_, true)) {
        if (isLocal()) {
            static_cast<void>(session_.run<void>(core::adoptOwnSetup)); // if the port fails, so does the next step
        } else if (!connection_.isSimulated()) {
            printError(core::fmsCaveat());
        }
    }
    return session_;
}

Result<core::StationReport> Management::read(int parts) {
    return run<core::StationReport>(
        [=, this](const core::Online& online) { return readStation(online, station_, parts); });
}

std::function<Result<Report>(const Arguments&)> managing(Result<Report> (*run)(Management&)) {
    const auto connected =
        online([run](const core::Connection& connection, const Arguments& arguments) -> Result<Report> {
            // Otherwise a slip of --address would quietly manage ourselves in the place of a real station.
            if (arguments.integer("N") == connection.address.value()) {
                return core::failure(compose(
                    tr("%1 is our own address. Say \"local\" for our own station, or choose another --address."),
                    connection.address));
            }
            Management management(connection, arguments);
            return run(management);
        });
    return [connected](Arguments arguments) {
        if (arguments.has("PROJECT") && !arguments.text("--port").startsWith(core::kSimulatedPrefix)) {
            arguments.values.try_emplace("--project", arguments.all("PROJECT"));
        }
        return connected(arguments);
    };
}

} // namespace bw::cli
