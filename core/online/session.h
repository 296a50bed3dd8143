#pragma once

#include "core/online/device_state.h"

#include <mutex>

class QThread;

namespace bw::core {

struct BusStatus {
    BaudRate rate = BaudRate::M1_5;
    fdl::Master::Presence presence = fdl::Master::Presence::Offline;
    std::vector<Address> masters{}; ///< the ring, while we are in it
    std::optional<double> rotationMs{};
    DeviceState device{};
};

/// A connection on a thread of its own, so that nobody else ever waits for the bus.
///
/// Every callback runs on that thread.
class Session {
public:
    struct Listener {
        std::function<void(const Finding&)> event = [](const Finding&) {};
        /// First when the line is open, and then a few times a second.
        std::function<void(const BusStatus&)> status = [](const BusStatus&) {};
        /// Last of all. It has an error unless `close` was the reason.
        std::function<void(const std::optional<Error>&)> closed = [](const std::optional<Error>&) {};
    };

    /// How a simulated bus treats a procedure.
    enum class Pace : std::uint8_t { AsFastAsPossible, RealTime };

    Session(Connection connection, Listener listener);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    /// Closes it, and waits for that.
    ~Session();

    /// Starts a procedure beside any others. `done` is called once, whatever happens.
    template <class T>
    std::stop_source run(Procedure<T> procedure, std::function<void(Result<T>)> done, fdl::Progress progress = {},
                         Pace pace = Pace::AsFastAsPossible) {
        auto job = std::make_unique<TypedJob<T>>(std::move(procedure), std::move(done));
        job->progress = std::move(progress);
        job->pace = pace;
        return submit(std::move(job));
    }

    /// Stops the procedures, lets them put their slaves back, and passes the token on. It does not wait.
    void close() { closing_.request_stop(); }

private:
    struct Job {
        virtual ~Job() = default;
        virtual void start(Link& link) = 0;
        /// Hands the result over, if there is one by now.
        virtual bool deliver() = 0;
        virtual void abort(const Error& error) = 0;

        std::stop_source stop;
        fdl::Progress progress;
        Pace pace{};
    };

    template <class T>
    struct TypedJob final : Job {
        TypedJob(Procedure<T> toRun, std::function<void(Result<T>)> whenDone)
            : procedure(std::move(toRun)), done(std::move(whenDone)) {}

        void start(Link& link) override { task = procedure({link, stop.get_token(), progress}); }
        bool deliver() override {
            if (task->done()) {
                done(task->result());
            }
            return task->done();
        }
        void abort(const Error& error) override { done(std::unexpected(error)); }

        Procedure<T> procedure;
        std::function<void(Result<T>)> done;
        std::optional<Task<Result<T>>> task;
    };
    using Jobs = std::vector<std::unique_ptr<Job>>;

    std::stop_source submit(std::unique_ptr<Job> job);
    void work(Connection connection);
    Result<> serve(Link& link, Jobs& running);

    Listener listener_;
    std::stop_source closing_;
    std::mutex mutex_;
    Jobs submitted_;
    std::optional<Error> ended_;
    std::unique_ptr<QThread> thread_;
};

} // namespace bw::core
