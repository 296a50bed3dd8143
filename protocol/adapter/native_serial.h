#pragma once

#include "protocol/adapter/port.h"

class QAbstractSocket;
class QSerialPort;

/// What Qt cannot do. There is one implementation for Linux and one for every other system.
namespace bw::adapter::native {

/// The rate that the driver has really set, if the system tells.
std::optional<std::int64_t> actualRate(const QSerialPort& port);

/// Asks the driver to hand over characters at once. True if it is known to do so.
bool makeLowLatency(const QSerialPort& port);

/// Makes a character with a wrong parity bit arrive as 00, which spoils its frame. QSerialPort lets it pass.
void checkParity(const QSerialPort& port);

/// Makes a server that has lost its power show as gone within seconds. The system's default is two hours.
void watchForSilence(QAbstractSocket& socket);

/// As Port has them. QSerialPort waits in whole milliseconds, and its buffers double the time of a short exchange.
PortResult<Bytes> read(QSerialPort& port, std::chrono::microseconds timeout);
PortResult<void> write(QSerialPort& port, ByteView bytes);

/// False if `name` is known to be something else than a serial port.
bool isTerminal(const QString& name);

struct Pty {
    std::unique_ptr<Port> port; ///< our end
    QString name;               ///< the end that another program opens as a serial port
};

/// What nobody reads from it is dropped, as on a cable.
PortResult<Pty> openPty();

} // namespace bw::adapter::native
