#pragma once

#include "core/session/session.h"
#include "tests/support/consent.h"
#include "tests/support/testing.h"

#include <QDeadlineTimer>

namespace bw::test {

/// A session on its own thread, as a program has it.
class SessionRig {
public:
    template <class T>
    struct Running {
        std::shared_ptr<std::optional<core::Result<T>>> result = std::make_shared<std::optional<core::Result<T>>>();
        std::stop_source stop{};
    };

    explicit SessionRig(const core::Connection& connection)
        : session(connection, {.event = inbox.feed<core::Finding>(
                                   [this](const core::Finding& event) { events.push_back(event); })}) {}

    template <class T>
    Running<T> start(core::Procedure<T> procedure, core::Pace pace = {}) {
        Running<T> running;
        const auto keep = [result = running.result](core::Result<T> ended) { *result = std::move(ended); };
        running.stop = session.run<T>(std::move(procedure), inbox.feed<core::Result<T>>(keep), {}, pace);
        return running;
    }
    template <class T>
    core::Result<T> finish(const Running<T>& running) {
        waitUntil([&] { return running.result->has_value(); });
        return **running.result;
    }
    template <class T>
    core::Result<T> run(core::Procedure<T> procedure) {
        return finish(start(std::move(procedure)));
    }

    /// Empties the inbox meanwhile.
    void waitUntil(const std::function<bool()>& isDone) {
        for (const QDeadlineTimer deadline(std::chrono::minutes(2)); !isDone();) {
            if (deadline.hasExpired()) {
                qFatal("waited in vain for the session");
            }
            inbox.deliverAll(std::chrono::milliseconds(20));
        }
    }

    core::Findings events;
    core::Inbox inbox;
    core::Session session;
};

} // namespace bw::test
