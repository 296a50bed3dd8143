#include "core/dp/slave_access.h"

#include "core/explain/bus_errors.h"
#include "core/explain/diagnosis.h"

namespace bw::core {

std::unexpected<Error> failureOf(const Online& online, const dp::Failure& failure) {
    const Link& link = online.link;
    if (failure.status == dp::Status::DS) {
        return link.interruption();
    }
    return std::unexpected(explain(failure, link.master(), online.project(), link.answersLate(failure.station)));
}

Task<std::optional<Bytes>> cfgIfRefused(Link& link, Address slave, const dp::Diagnosis& diagnosis, int tries) {
    if (!refusedItsStart(diagnosis)) {
        co_return std::nullopt;
    }
    const auto cfg = co_await dpClient(link).read(slave, dp::Service::GetCfg, tries);
    co_return cfg ? std::optional(*cfg) : std::nullopt;
}

} // namespace bw::core
