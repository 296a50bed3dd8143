#pragma once

#include "app/cli/bus_access.h"
#include "core/fma7/services.h"

/// What the fma7 commands have in common.
namespace bw::cli {

/// N, which may be "local", then a command's own parameters, and the options of every bus command.
std::vector<Parameter> withManagedStation(std::vector<Parameter> own);

/// A session for managing station N. Our own station has what the project gives our address.
class Management {
public:
    Management(const core::Connection& connection, const Arguments& arguments);

    const core::Connection& connection() const { return connection_; }
    const Arguments& arguments() const { return arguments_; }
    Address station() const { return station_; }
    bool isLocal() const { return station_ == connection_.address; }

    core::Prompt prompt() const { return isLocal() ? typedConsent() : promptOf(connection_, arguments_); }
    BusSession& session() { return session_; }

    /// The first of these opens the port.
    template <class T>
    Result<T> run(core::Procedure<T> procedure) {
        return open().run(std::move(procedure));
    }
    Result<core::StationReport> read(int parts);

private:
    BusSession& open();

    core::Connection connection_;
    const Arguments& arguments_;
    Address station_;
    BusSession session_;
    bool isOpen_ = false;
};

/// Makes a command's `run`. A PROJECT argument stands in for --project.
std::function<Result<Report>(const Arguments&)> managing(Result<Report> (*run)(Management&));

} // namespace bw::cli
