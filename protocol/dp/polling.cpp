#include "protocol/dp/polling.h"

#include "protocol/dp/client.h"

namespace bw::dp {

Pending<fdl::Confirmation> PolledPartner::send(Bytes data) const {
    return master->request({address, fdl::Function::SrdLow, theirSap, ourSap, std::move(data)});
}

Task<fdl::Confirmation> PolledPartner::submit(Bytes request, std::chrono::milliseconds timeout) const {
    const PolledPartner self = *this; // The task may outlive this object.
    auto answer = co_await self.send(std::move(request));
    const BitTime end = self.master->now() + toBitTime(timeout, self.master->parameters().rate);
    for (bool first = true;
         answer.status == fdl::Status::NR && (first || self.master->now() < end) && !self.stop.stop_requested();
         first = false) {
        if (!first) {
            co_await self.master->nextToken();
        }
        auto poll = self.send();
        answer = co_await poll;
    }
    co_return answer;
}

Task<fdl::Confirmation> PolledPartner::wake() const {
    const PolledPartner self = *this;
    fdl::Confirmation answer;
    for (int tries = 0; tries < Client::kPatientTries && answer.status == fdl::Status::NA; ++tries) {
        auto poll = self.send();
        answer = co_await poll;
    }
    co_return answer;
}

} // namespace bw::dp
