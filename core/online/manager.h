#pragma once

#include "core/online/link.h"
#include "protocol/fma7/connection.h"

namespace bw::core {

/// The way to one station's management, for the length of a job: the local services if it is our own address, or else
/// a management connection.
class Manager {
public:
    template <class T>
    using Job = std::function<Task<Result<T>>(Manager&)>;

    /// Waits for the job before, enters the ring and opens the connection if it must, and closes it afterwards.
    template <class T>
    static Task<Result<T>> run(Online online, Address station, Job<T> job) {
        Manager manager(std::move(online), station);
        Result<T> result = failure({});
        const auto opened = co_await manager.open();
        if (opened) {
            auto running = job(manager);
            result = co_await running;
        } else {
            result = std::unexpected(opened.error());
        }
        co_await manager.close();
        co_return result;
    }

    const Online& online() const { return online_; }
    bool isLocal() const { return station_ == online_.link.address(); }
    bool isMaster() const { return isMaster_; }
    QString label() const;

    /// It heeds no stop, so that a load is not left half done.
    Task<fma7::Outcome> ask(fma7::Request request);
    /// The same, with a failure explained.
    Task<Result<fma7::Answer>> need(fma7::Request request);
    /// The same, but empty if the station only refuses, and it does heed a stop.
    Task<Result<std::optional<fma7::Answer>>> wish(fma7::Request request);

    std::unexpected<Error> explained(const fma7::Failure& cause, const std::optional<fma7::Request>& request) const;
    /// For an answer that is not what the standard says.
    std::unexpected<Error> malformed(const QString& what, ByteView data) const;

private:
    Manager(Online online, Address station) : online_(std::move(online)), station_(station) {}

    Task<Result<Done>> open();
    Task<Result<Done>> findOutKind();
    Task<Result<Done>> connect();
    Task<> close();
    Task<fma7::Outcome> await(Pending<fma7::Outcome> pending) const;

    Online online_;
    Address station_;
    bool isMaster_ = true;
    std::shared_ptr<void> turn_;
    std::shared_ptr<fma7::Connection> connection_;
};

} // namespace bw::core
