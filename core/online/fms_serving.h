#pragma once

#include "core/online/link.h"
#include "protocol/fms/stack.h"

/// Standing in for the project's station that has our address: its CRL is ours, and its objects are served.
namespace bw::core {

/// Where users read it before they trust FMS with a real device.
QString fmsCaveat();

/// The station to stand in for, if the user has not said: the first master with a CRL, or with this CREF.
const Station* defaultFmsStation(const Project& project, std::optional<int> cref = std::nullopt);

/// Something that has come in, in words.
struct FmsNews {
    using Kind = fms::Indication::Kind;

    fms::Indication indication;
    Severity severity = Severity::Note;
    QString text{};
    QStringList values{}; ///< if the project knows the object's type
};

/// "opened", "report" and so on, for programs.
QString keyOf(FmsNews::Kind kind);

struct FmsSnapshot {
    lli::Crl crl{};                            ///< FMA7 may load another
    std::map<int, fms::Stack::State> states{}; ///< by CREF
    std::map<int, Bytes> values{};             ///< of our objects, by index

    bool operator==(const FmsSnapshot&) const = default;
};

FmsSnapshot snapshotOf(fms::Stack& stack);

using FmsListener = std::function<void(const FmsNews&)>;
using RunningFms = std::shared_ptr<fms::Stack>;

/// Enters the ring, and makes the stack the link's. It runs until `stopFms`, which must follow.
Task<Result<RunningFms>> startFms(Online online, FmsListener listener);
/// Aborts the connections, and waits until the partners have been told.
Task<> stopFms(Link& link, RunningFms stack);

/// Runs until it is stopped. `changed` gets the first snapshot, and each that differs.
Task<Result<Done>> serveFms(Online online, FmsListener listener, std::function<void(const FmsSnapshot&)> changed);

/// Starts the station for one job.
template <class T>
Task<Result<T>> withFms(Online online, Procedure<T> job, FmsListener listener) {
    auto stack = co_await startFms(online, std::move(listener));
    if (!stack) {
        co_return std::unexpected(stack.error());
    }
    auto running = job(online);
    Result<T> result = co_await running;
    auto stopping = stopFms(online.link, std::move(*stack));
    co_await stopping;
    co_return result;
}

} // namespace bw::core
