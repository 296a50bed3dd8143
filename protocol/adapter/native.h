#pragma once

#include "protocol/adapter/port.h"

class QAbstractSocket;

/// Port functions that Qt lacks. There is one implementation for Linux and one for Windows.
namespace bw::adapter::native {

/// A steady clock that also counts the time for which the PC has slept.
std::chrono::nanoseconds uptime();

/// Turns on TCP keep-alive, to notice within seconds that a server has lost power.
void enableKeepAlive(QAbstractSocket& socket);

/// Acknowledges what has arrived without the usual delay, for which a server's Nagle algorithm would hold its next
/// bytes back. Linux forgets the setting, so call it after each read.
void acknowledgeAtOnce(const QAbstractSocket& socket);

/// Makes this process's waits end within a millisecond of their time, for as long as the result is kept.
std::shared_ptr<void> askForFineTimers();

/// The shortest wait that the system has. Asking for less would only keep a core busy.
std::chrono::microseconds shortestWait();

struct Pty {
    std::unique_ptr<Port> port; ///< our end
    QString name;               ///< the end that another program opens as a serial port
};

/// Opens a pseudo-terminal. Data that nobody reads from it is dropped, as on a cable.
PortResult<Pty> openPty();

} // namespace bw::adapter::native
