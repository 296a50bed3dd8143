#pragma once

#include "protocol/adapter/port.h"

namespace bw::adapter {

enum class TcpMode : std::uint8_t {
    /// Raw, unless the server opens with Telnet's offers. We never do, as a raw server would put them on the bus.
    AsGreeted,
    Rfc2217,
};

/// Connects to a serial server. One that speaks RFC 2217 is set to this rate and 8E1; on others, the user sets them.
PortResult<std::unique_ptr<Port>> connectTcp(const QString& host, std::uint16_t number, BaudRate rate,
                                             TcpMode mode = TcpMode::AsGreeted);

struct TcpService {
    std::unique_ptr<Port> port;
    std::uint16_t number = 0;
};

/// Acts as a serial server on the loopback interface, for one client at a time. If `number` is 0, the system picks the
/// TCP port.
PortResult<TcpService> serveTcp(std::uint16_t number);

} // namespace bw::adapter
