#include "protocol/adapter/native_serial.h"

namespace bw::adapter::native {

std::optional<std::int64_t> actualRate(const QSerialPort& /*port*/) {
    return std::nullopt;
}

bool makeLowLatency(const QSerialPort& /*port*/) {
    return false; // on Windows it is a setting of the driver
}

bool isTerminal(const QString& /*name*/) {
    return true;
}

PortResult<Pty> openPty() {
    return std::unexpected(PortError{PortError::Cause::Other, QStringLiteral("this system has none; use TCP")});
}

} // namespace bw::adapter::native
