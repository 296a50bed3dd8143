#pragma once

#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/interrupts.h"
#include "core/online/changes.h"
#include "core/online/session.h"

#include <future>

/// What all commands that go online have in common.
namespace bw::cli {

/// A command's own parameters, and then --port and the rest.
std::vector<Parameter> withBusOptions(std::vector<Parameter> own);

/// "N"
Parameter stationArgument();

/// Prints the session's warnings to standard error, as they come.
core::Session::Listener consoleListener();

/// Connects, runs one procedure, and leaves the bus.
template <class T>
Result<T> runOnBus(const core::Connection& connection, core::Procedure<T> procedure, core::Session::Pace pace = {}) {
    std::promise<Result<T>> promise;
    auto result = promise.get_future();
    catchInterrupts();
    core::Session session(connection, consoleListener());
    session.run<T>(std::move(procedure), [&](Result<T> value) { promise.set_value(std::move(value)); }, {}, pace);
    while (result.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
        if (interrupted()) {
            session.close();
        }
    }
    return result.get();
}

/// The same, if the user has agreed or the bus is simulated. Otherwise the port is not even opened.
template <class T>
Result<T> changeOnBus(const core::Connection& connection, core::Change<T> change, const Arguments& arguments) {
    if (!connection.isSimulated() && !arguments.has("--yes")) {
        return core::failure(change.effect + ' ' + tr("Add --yes to go ahead."));
    }
    return runOnBus(connection, std::move(change.procedure));
}

/// Makes a command's `run` of a function that wants the connection too.
std::function<Result<Report>(const Arguments&)>
online(std::function<Result<Report>(const core::Connection&, const Arguments&)> run);

} // namespace bw::cli
