#pragma once

#include "protocol/adapter/port.h"

namespace bw::adapter {

/// Connects to a serial server in raw mode. Its rate and 8E1 are set on the server itself.
PortResult<std::unique_ptr<Port>> connectTcp(const QString& host, std::uint16_t number);

struct TcpService {
    std::unique_ptr<Port> port;
    std::uint16_t number = 0;
};

/// Acts as a serial server on the loopback interface, for one client at a time. If `number` is 0, the system picks the
/// TCP port.
PortResult<TcpService> serveTcp(std::uint16_t number);

} // namespace bw::adapter
