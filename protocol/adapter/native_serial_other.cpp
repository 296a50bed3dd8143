#include "protocol/adapter/device_io.h"
#include "protocol/adapter/native_serial.h"

#include <QAbstractSocket>
#include <QSerialPort>
#include <QVariant>

namespace bw::adapter::native {

std::optional<std::int64_t> actualRate(const QSerialPort& /*port*/) {
    return std::nullopt;
}

bool makeLowLatency(const QSerialPort& /*port*/) {
    return false; // On Windows, the latency is a setting of the driver.
}

void checkParity(const QSerialPort& /*port*/) {}

void enableKeepAlive(QAbstractSocket& socket) {
    socket.setSocketOption(QAbstractSocket::KeepAliveOption, 1);
}

PortResult<Bytes> read(QSerialPort& port, std::chrono::microseconds timeout) {
    Bytes bytes = readFrom(port, timeout);
    if (port.error() != QSerialPort::NoError && port.error() != QSerialPort::TimeoutError) {
        return std::unexpected(PortError{PortError::Cause::Lost, port.errorString()});
    }
    return bytes;
}

PortResult<void> write(QSerialPort& port, ByteView bytes) {
    return writeTo(port, bytes) ? PortResult<void>()
                                : std::unexpected(PortError{PortError::Cause::Lost, port.errorString()});
}

bool isTerminal(const QString& /*name*/) {
    return true;
}

PortResult<Pty> openPty() {
    return std::unexpected(PortError{PortError::Cause::Other, QStringLiteral("this system has none; use TCP")});
}

} // namespace bw::adapter::native
