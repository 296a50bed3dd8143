#include "protocol/lli/datagrams.h"

#include "protocol/fdl/master.h"

namespace bw::lli {

Pending<fdl::Confirmation> Datagrams::send(ByteView data, Priority priority, std::optional<Endpoint> to) {
    using enum fdl::Function;
    const bool high = priority == Priority::High;
    const Endpoint partner = to.value_or(configuredPartner());
    if (entry().usesFdl()) {
        return master()->request(requestTo(partner, high ? SdaHigh : SdaLow, toBytes(data)));
    }
    return master()->request(requestTo(partner, high ? SdnHigh : SdnLow, encode(wire(), Header::Unconfirmed, data)));
}

std::optional<fdl::Service> Datagrams::service() const {
    if (entry().isSender()) {
        return std::nullopt;
    }
    return entry().usesFdl() ? fdl::Service::Sda : fdl::Service::Sdn;
}

Channel::Claim Datagrams::claim(Endpoint from) const {
    if (!entry().admits(from.address, from.sap)) {
        return Claim::None;
    }
    return from == configuredPartner() ? Claim::Partner : Claim::Anybody;
}

fdl::Reply Datagrams::serve(const fdl::Frame& frame) {
    const auto priority = isHighPriority(frame.control.function()) ? Priority::High : Priority::Low;
    if (entry().usesFdl()) {
        if (std::ssize(frame.data) > entry().pduReceive) {
            return {fdl::Status::RR};
        }
        receiver_(Endpoint::sourceOf(frame), frame.data, priority);
    } else if (const auto pdu = decodePdu(wire(), frame.data); pdu && pdu->header == Header::Unconfirmed) {
        receiver_(Endpoint::sourceOf(frame), pdu->body, priority);
    }
    return {fdl::Status::OK};
}

} // namespace bw::lli
