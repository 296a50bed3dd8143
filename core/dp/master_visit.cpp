#include "core/dp/master_visit.h"

#include "core/base/text.h"

namespace bw::core {

using namespace std::chrono_literals;
using dp::Refusal;

QString causeOf(Refusal refusal, dp::MasterService service) {
    switch (refusal) {
    case Refusal::FE: return tr("it cannot read the request or the parameter set (FE).");
    case Refusal::NI:
        return tr("it does not have that service (NI). Many masters are loaded only by their vendor's tool.");
    case Refusal::AD: return tr("access is denied (AD). Look for a key switch or a write protection.");
    case Refusal::EA: return tr("that lies beyond the area, or does not fit into its memory (EA).");
    case Refusal::LE: return tr("the block is too long for it (LE).");
    case Refusal::RE: return tr("it could not form its answer (RE).");
    case Refusal::IP:
        return service == dp::MasterService::ActParam
                   ? tr("it cannot work with those values (IP). Check the rate, its address and the bus parameters.")
                   : tr("it does not take that value (IP).");
    case Refusal::SC:
        return service == dp::MasterService::ActParam
                   ? tr("its state does not allow it (SC). With auto clear, every active slave must exchange data "
                        "first.")
                   : tr("another transfer is under way (SC). Try again in some seconds.");
    case Refusal::SE: return tr("the sequence was broken off (SE). Try again.");
    case Refusal::NE: return tr("it has no such slave or area (NE).");
    case Refusal::DI: return tr("the data is not complete (DI). Download it again.");
    case Refusal::NC: break;
    }
    return tr("it is not connected to its application (NC).");
}

std::unexpected<Error> MasterVisit::explain(const dp::MasterFailure& failure) const {
    const std::string_view service = nameOf(failure.service);
    if (const auto* refusal = std::get_if<Refusal>(&failure.cause)) {
        return std::unexpected(
            Error{compose(tr("%1 refused %2: %3"), label(), service, causeOf(*refusal, failure.service)),
                  Error::Kind::Refused,
                  {{"code", static_cast<int>(*refusal)}}});
    }
    switch (const auto status = std::get<dp::Status>(failure.cause); status) {
    case dp::Status::DS:
    case dp::Status::NA:
    case dp::Status::IV: return online_.link.explain({master_, {}, status});
    case dp::Status::RS:
        return core::failure(compose(tr("%1 does not offer the master-to-master services now (RS). It is no DP master, "
                                        "does not have them, or is busy with another tool."),
                                     label()),
                             Error::Kind::Refused);
    case dp::Status::NR:
        return core::failure(
            compose(tr("%1 took the request for %2, and did not answer it in time (TO)."), label(), service),
            Error::Kind::Refused);
    default:
        return core::failure(compose(tr("%1 gave an answer that %2 does not have."), label(), service),
                             Error::Kind::Refused);
    }
}

std::unexpected<Error> MasterVisit::malformed(const QString& what, ByteView data) const {
    return failure(compose(tr("%1 sent %2 that cannot be read: %3."), label(), what, data), Error::Kind::Refused);
}

Task<Result<Bytes>> MasterVisit::explained(Task<dp::MasterOutcome<Bytes>> service) const {
    auto outcome = co_await service;
    co_return outcome ? Result<Bytes>(std::move(*outcome)) : explain(outcome.error());
}

Task<Result<dp::MasterStatus>> MasterVisit::status() {
    const auto data = co_await explained(requester_.diagnosis(dp::kMasterStatus));
    if (!data) {
        co_return std::unexpected(data.error());
    }
    const auto status = dp::decodeMasterStatus(*data);
    co_return status ? Result<dp::MasterStatus>(*status) : malformed(tr("a status"), *data);
}

Task<Result<Done>> MasterVisit::changeMode(dp::Mode mode) {
    constexpr int kMostTries = 50;
    for (int tries = 0;; ++tries) {
        const auto now = co_await status();
        if (!now || now->mode == mode) {
            co_return now ? Result<Done>() : std::unexpected(now.error());
        }
        const auto set =
            co_await requester_.activate(dp::kModeArea, static_cast<std::uint8_t>(towards(now->mode, mode)));
        if (!set && (!set.error().is(Refusal::SC) || tries >= kMostTries || online_.stop.stop_requested())) {
            co_return explain(set.error());
        }
        if (tries > kMostTries) {
            co_return failure(compose(tr("%1 agrees to change its mode, and does not."), label()),
                              Error::Kind::Refused);
        }
        co_await online_.link.wait(set ? 10ms : 100ms);
    }
}

Task<Result<dp::BusSet>> MasterVisit::busSet() {
    const auto data = co_await explained(requester_.readArea(dp::kBusArea));
    if (!data) {
        co_return std::unexpected(data.error());
    }
    const auto set = dp::decodeBusSet(*data);
    co_return set ? Result<dp::BusSet>(*set) : malformed(tr("a bus parameter set"), *data);
}

Task<Result<std::vector<dp::SlaveSet>>> MasterVisit::slaveSets() {
    constexpr int kAreas = kHighestAssignable.value() + 1;
    std::vector<dp::SlaveSet> sets;
    for (int area = 0; area < kAreas; ++area) {
        if (online_.stop.stop_requested()) {
            co_return failure(tr("Stopped."), Error::Kind::Cancelled);
        }
        // Most areas are empty, and that can be found out without a sequence.
        auto data = co_await requester_.upload(area, 0, 2);
        if (data ? *data == Bytes(2) : data.error().is(Refusal::NE)) {
            continue;
        }
        data = co_await requester_.readArea(area);
        if (!data) {
            co_return explain(data.error());
        }
        const auto set = dp::decodeSlaveSet(Address(area), *data);
        if (!set) {
            co_return malformed(compose(tr("a parameter set for slave %1"), area), *data);
        }
        sets.push_back(*set);
        if (online_.progress) {
            online_.progress(area + 1, kAreas);
        }
    }
    co_return sets;
}

} // namespace bw::core
