#pragma once

#include "core/monitor/recording.h"
#include "core/session/procedure.h"
#include "protocol/capture/statistics.h"
#include "protocol/capture/store.h"
#include "protocol/capture/trigger.h"

#include <memory>

namespace bw::core {

/// Follows a live bus. The bus's thread only hands the bytes over; a thread of its own decodes, counts and writes them,
/// so that a slow disk cannot hold a master up.
class Monitor {
public:
    struct Settings {
        capture::Trigger::Settings trigger{};
        capture::Expression filter{}; ///< for what is written and kept; the statistics count everything
        std::optional<Recording::Settings> recording{};
        bool keepsTelegrams = false;
    };

    struct News {
        capture::Store telegrams{}; ///< since the last call of `take`
        capture::Statistics statistics{};
        std::int64_t kept = 0;                   ///< telegrams that passed the trigger and the filter
        std::int64_t hits = 0;                   ///< of the trigger
        std::int64_t droppedBytes = 0;           ///< because we could not keep up
        std::int64_t unlisted = 0;               ///< telegrams dropped because `take` was not called in time
        std::chrono::microseconds uncertainty{}; ///< of the time stamps
        Result<> recording{};

        /// What has gone wrong with the monitor itself.
        Findings findings() const;
        /// A sentence on how exact the time stamps are.
        QString accuracyText() const;
    };

    /// Fails if the file cannot be written.
    static Result<std::shared_ptr<Monitor>> create(Settings settings);

    Monitor() = default;
    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;
    virtual ~Monitor() = default;

    /// Listens, and sees what we send ourselves, until it is stopped or `time` is up. It never sends.
    virtual Task<Result<>> listen(Online online, std::optional<std::chrono::milliseconds> time) = 0;
    /// Returns what is new since the last call. Any thread may call it.
    virtual News take() = 0;
    /// Once `listen` has ended, waits until all that it heard is in the news.
    virtual void finish() = 0;
};

} // namespace bw::core
