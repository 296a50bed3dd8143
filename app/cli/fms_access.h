#pragma once

#include "app/cli/bus_access.h"
#include "core/fms/services.h"

/// What the fms and fdl commands have in common.
namespace bw::cli {

/// A command's own parameters, and then --cref and the options of every bus command.
std::vector<Parameter> withCref(std::vector<Parameter> own, bool required = true);
int crefOf(const Arguments& arguments);

QString checkVariable(const QString& value);

/// As `online`. Without --address, the connection stands in for the first master that has the CREF.
std::function<Result<Report>(const Arguments&)>
onlineAsFms(std::function<Result<Report>(const core::Connection&, const Arguments&)> run);

/// Makes a job start and stop the station that it needs.
template <class T>
core::Procedure<T> alone(const core::Procedure<T>& job) {
    return [=](const core::Online& online) { return core::withFms<T>(online, job); };
}

/// {data, values}
Json toJson(const core::FmsReading& reading);
QString textOf(const core::FmsReading& reading);

} // namespace bw::cli
