#pragma once

#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/interrupts.h"
#include "core/online/changes.h"
#include "core/online/session.h"

#include <future>
#include <thread>

/// What all commands that go online have in common.
namespace bw::cli {

/// A command's own parameters, and then --port and the rest.
std::vector<Parameter> withBusOptions(std::vector<Parameter> own);

/// "N"
Parameter stationArgument();
Parameter stationOrAllArgument();

/// By their words: "sync".
const std::map<QString, dp::Command>& controlCommands();
/// "1,3" as a mask.
std::optional<std::uint8_t> parseGroups(const QString& list);

/// Prints the session's warnings to standard error, as they come.
core::Session::Listener consoleListener();

/// On the bus for as long as it lives, for a command that has several steps.
class BusVisit {
public:
    explicit BusVisit(const core::Connection& connection);

    /// Waits for the result. `meanwhile` is called now and then, and may run other procedures.
    template <class T>
    Result<T> run(core::Procedure<T> procedure, core::Session::Pace pace = {},
                  const std::function<void()>& meanwhile = {}) {
        const auto kept = std::make_shared<std::promise<Result<T>>>(); // by the session's thread too
        auto result = kept->get_future();
        session_.run<T>(std::move(procedure), [kept](Result<T> value) { kept->set_value(std::move(value)); }, {}, pace);
        while (result.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
            if (meanwhile && !interrupted()) {
                meanwhile();
            }
        }
        return result.get();
    }

private:
    core::Session session_;
    std::jthread watcher_; ///< for Ctrl-C, which must work while the main thread is stuck on a terminal
};

/// Connects, runs one procedure, and leaves the bus.
template <class T>
Result<T> runOnBus(const core::Connection& connection, core::Procedure<T> procedure, core::Session::Pace pace = {}) {
    return BusVisit(connection).run(std::move(procedure), pace);
}

/// Fails with the effect of a change, unless the user has agreed or the bus is simulated.
Result<> consent(const core::Connection& connection, const QString& effect, const Arguments& arguments);

/// Runs a change that has `consent`. Otherwise the port is not even opened.
template <class T>
Result<T> changeOnBus(const core::Connection& connection, core::Change<T> change, const Arguments& arguments) {
    const Result<> agreed = consent(connection, change.effect, arguments);
    return agreed ? runOnBus(connection, std::move(change.procedure)) : std::unexpected(agreed.error());
}

/// Makes a command's `run` of a function that wants the connection too.
std::function<Result<Report>(const Arguments&)>
online(std::function<Result<Report>(const core::Connection&, const Arguments&)> run);

/// The same, where the connection's project is the argument PROJECT.
std::function<Result<Report>(const Arguments&)>
onlineWithProject(std::function<Result<Report>(const core::Connection&, const Arguments&)> run);

} // namespace bw::cli
