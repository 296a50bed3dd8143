#pragma once

#include "protocol/lli/channel.h"

namespace bw::lli {

/// A relationship that is never opened: broadcast and multicast by SDN, and the FDL users' plain SDA.
class Datagrams final : public Channel {
public:
    using Receiver = std::function<void(Endpoint from, ByteView data, Priority priority)>;

    Datagrams(Entry entry, fdl::Master* master, const Wire& wire, Receiver receiver)
        : Channel(std::move(entry), master, wire), receiver_(std::move(receiver)) {}

    /// Sends one PDU. Call it only if `isUsable` and `calls` are true, or to answer something that `to` has sent.
    Pending<fdl::Confirmation> send(ByteView data, Priority priority, std::optional<Endpoint> to = std::nullopt);

    std::optional<fdl::Service> service() const override;
    Claim claim(Endpoint from) const override;
    fdl::Reply serve(const fdl::Frame& frame) override;

private:
    Receiver receiver_;
};

} // namespace bw::lli
