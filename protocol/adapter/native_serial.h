#pragma once

#include "protocol/adapter/port.h"

class QAbstractSocket;
class QSerialPort;

/// Port functions that Qt lacks. There is one implementation for Linux and one for all other systems.
namespace bw::adapter::native {

/// The rate that the driver has really set, if the system tells.
std::optional<std::int64_t> actualRate(const QSerialPort& port);

/// Asks the driver to hand over characters at once. True if it is known to do so.
bool makeLowLatency(const QSerialPort& port);

/// Makes a character with a wrong parity bit arrive as 00, which spoils its frame. QSerialPort lets it pass.
void checkParity(const QSerialPort& port);

/// Turns on TCP keep-alive, to notice a server that has lost power. On Linux that takes seconds; other systems keep
/// their default of about two hours.
void enableKeepAlive(QAbstractSocket& socket);

/// Implement Port::read and Port::write. QSerialPort's own functions wait in whole milliseconds, and their buffers
/// double the time of a short exchange.
PortResult<Bytes> read(QSerialPort& port, std::chrono::microseconds timeout);
PortResult<void> write(QSerialPort& port, ByteView bytes);

/// False if `name` is known to be something else than a serial port.
bool isTerminal(const QString& name);

struct Pty {
    std::unique_ptr<Port> port; ///< our end
    QString name;               ///< the end that another program opens as a serial port
};

/// Opens a pseudo-terminal. Data that nobody reads from it is dropped, as on a cable.
PortResult<Pty> openPty();

} // namespace bw::adapter::native
