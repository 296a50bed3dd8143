#pragma once

#include "protocol/adapter/port.h"

class QAbstractSocket;

/// Port functions that Qt lacks. There is one implementation for Linux and one for all other systems.
namespace bw::adapter::native {

/// A steady clock that also counts the time for which the PC has slept.
std::chrono::nanoseconds uptime();

/// Turns on TCP keep-alive, to notice a server that has lost power. On Linux that takes seconds; other systems keep
/// their default of about two hours.
void enableKeepAlive(QAbstractSocket& socket);

/// Acknowledges what has arrived without the usual delay, for which a server's Nagle algorithm would hold its next
/// bytes back. Linux forgets the setting, so call it after each read.
void acknowledgeAtOnce(const QAbstractSocket& socket);

struct Pty {
    std::unique_ptr<Port> port; ///< our end
    QString name;               ///< the end that another program opens as a serial port
};

/// Opens a pseudo-terminal. Data that nobody reads from it is dropped, as on a cable.
PortResult<Pty> openPty();

} // namespace bw::adapter::native
