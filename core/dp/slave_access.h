#pragma once

#include "core/session/procedure.h"
#include "protocol/dp/client.h"

namespace bw::core {

/// The DP services, sent by our own station.
inline dp::Client dpClient(Link& link) {
    return dp::Client(link.master());
}

/// A failure of one of them, with its cause and what to try.
std::unexpected<Error> failureOf(const Online& online, const dp::Failure& failure);

/// The identifiers that a slave really has, if its diagnosis says that it has refused its start. They tell the slot.
Task<std::optional<Bytes>> cfgIfRefused(Link& link, Address slave, const dp::Diagnosis& diagnosis, int tries = 1);

} // namespace bw::core
