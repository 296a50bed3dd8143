#include "protocol/adapter/native.h"

#include <QAbstractSocket>
#include <QVariant>

namespace bw::adapter::native {

std::chrono::nanoseconds uptime() {
    return std::chrono::steady_clock::now().time_since_epoch();
}

void enableKeepAlive(QAbstractSocket& socket) {
    socket.setSocketOption(QAbstractSocket::KeepAliveOption, 1);
}

void acknowledgeAtOnce(const QAbstractSocket& /*socket*/) {}

PortResult<Pty> openPty() {
    return std::unexpected(PortError{PortError::Cause::Other, QStringLiteral("this system has none; use TCP")});
}

} // namespace bw::adapter::native
