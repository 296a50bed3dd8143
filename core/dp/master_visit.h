#pragma once

#include "core/online/link.h"
#include "protocol/dp/master_requester.h"
#include "protocol/dp/parameter_sets.h"

namespace bw::core {

/// A clause that ends a sentence about the master.
QString causeOf(dp::Refusal refusal, dp::MasterService service);

/// One job's dealings with a class-1 master, with its failures in words.
class MasterVisit {
public:
    template <class T>
    using Job = std::function<Task<Result<T>>(MasterVisit&)>;

    /// Enters the ring, and waits for any other job of management to end.
    template <class T>
    static Task<Result<T>> run(Online online, Address master, Job<T> job) {
        const auto turn = co_await online.link.awaitTurnToManage(online.stop);
        const auto entered = co_await online.link.enter(online.stop);
        if (!entered) {
            co_return std::unexpected(entered.error());
        }
        MasterVisit visit(online, master);
        co_return co_await job(visit);
    }

    const Online& online() const { return online_; }
    Address address() const { return master_; }
    QString label() const { return labelOf(master_.value(), online_.link.project()); }
    dp::MasterRequester& requester() { return requester_; }

    Task<Result<Bytes>> explained(Task<dp::MasterOutcome<Bytes>> service) const;
    std::unexpected<Error> explain(const dp::MasterFailure& failure) const;
    std::unexpected<Error> malformed(const QString& what, ByteView data) const;

    Task<Result<dp::MasterStatus>> status();
    /// Step by step. It waits for auto clear to let the master go.
    Task<Result<Done>> changeMode(dp::Mode mode);
    Task<Result<dp::BusSet>> busSet();
    Task<Result<std::vector<dp::SlaveSet>>> slaveSets();

private:
    MasterVisit(Online online, Address master)
        : online_(std::move(online)), master_(master), requester_(online_.link.master(), master) {}

    Online online_;
    Address master_;
    dp::MasterRequester requester_;
};

} // namespace bw::core
