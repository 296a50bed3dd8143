#include "core/fms/own_agent.h"

#include "core/explain/fma7_errors.h"

namespace bw::core {

OwnAgent::OwnAgent(Link& link) : agent(link.master(), fms::Setup()), link_(link) {
    agent.fms().onFault([this](const lli::Fault& fault) { tell(fault); });
}

OwnAgent& OwnAgent::of(Link& link) {
    auto& own = link.attachment<OwnAgent>();
    if (!own.standIns.isUsed()) {
        own.agent.setWire(link.wire());
    }
    return own;
}

void OwnAgent::tell(const lli::Fault& fault) {
    // A partner that is called again and again in vain is reported once.
    const BitTime now = link_.master().now();
    const auto [last, isFirst] = lastFaults_.try_emplace(fault.cref);
    if (link_.timeSince(std::exchange(last->second, now)) > std::chrono::minutes(1) || isFirst) {
        link_.announce(explain(fault, link_.latestProject().get()));
    }
}

} // namespace bw::core
