#pragma once

#include "protocol/adapter/port.h"

class QIODevice;

/// Blocking reads and writes, as Qt's serial ports and sockets have them in common.
namespace bw::adapter {

/// Returns nothing on a timeout and on an error alike: ask the device which it was.
Bytes readFrom(QIODevice& device, std::chrono::microseconds timeout);

/// Returns whether all bytes were handed to the operating system.
bool writeTo(QIODevice& device, ByteView bytes);

} // namespace bw::adapter
