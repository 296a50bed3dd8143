#pragma once

#include "core/online/fms_serving.h"
#include "protocol/fms/client.h"

namespace bw::core {

/// One CREF of the running station, for the length of a job.
class Cref {
public:
    template <class T>
    using Service = std::function<Task<fms::Outcome<T>>(const fms::Client&)>;
    enum class Needs : std::uint8_t { Nothing, RoomToAsk, RoomToSend };

    static Result<Cref> of(const Online& online, int cref);

    const lli::Entry& entry() const { return entry_; }
    fms::Stack& stack() const { return *stack_; }
    ByteOrder byteOrder() const;
    /// The partner's, as the project has it.
    const FmsObject* plannedObject(int index) const;

    /// Opens the connection if it must, waits for room, and explains a failure.
    template <class T>
    Task<Result<T>> run(Needs needs, Service<T> service) const {
        const auto ready = co_await prepare(needs);
        if (!ready) {
            co_return std::unexpected(ready.error());
        }
        const fms::Client client(*stack_, entry_.cref);
        auto outcome = co_await patiently(service(client));
        if (!outcome) {
            co_return explained(outcome.error());
        }
        co_return std::move(*outcome);
    }

private:
    Cref(Online online, RunningFms stack, lli::Entry entry)
        : online_(std::move(online)), stack_(std::move(stack)), entry_(std::move(entry)) {}

    Task<Result<Done>> prepare(Needs needs) const;
    bool isFull(Needs needs) const;
    std::unexpected<Error> explained(const fms::Failure& cause) const;

    /// Waits by the clock, so that it never goes on from within the stack. A user who has stopped waits only a little
    /// longer, and where the entry has no job timer, nobody waits for ever.
    template <class T>
    Task<fms::Outcome<T>> patiently(Task<fms::Outcome<T>> task) const {
        using namespace std::chrono_literals;
        constexpr auto kPatience = 30s;
        constexpr auto kAfterStop = 500ms;
        const fdl::Master& master = online_.link.master();
        const auto after = [&](auto time) { return master.now() + toBitTime(time, master.parameters().rate); };
        BitTime limit = after(kPatience + std::chrono::milliseconds(std::max(entry_.jobTimerMs, 0)));
        bool gaveUp = false;
        while (!task.done()) {
            co_await online_.link.wait(250us);
            limit = online_.stop.stop_requested() ? std::min(limit, after(kAfterStop)) : limit;
            if (master.now() >= limit && !task.done()) {
                gaveUp = true;
                stack_->abort(entry_.cref);
            }
        }
        fms::Outcome<T> outcome = task.result();
        co_return gaveUp && !outcome ? std::unexpected(fms::JobTimeout{}) : std::move(outcome);
    }

    Online online_;
    RunningFms stack_;
    lli::Entry entry_; ///< a copy, as FMA7 may replace the CRL meanwhile
};

} // namespace bw::core
