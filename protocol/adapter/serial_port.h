#pragma once

#include "protocol/adapter/port.h"

namespace bw::adapter {

struct PortInfo {
    QString name; ///< what to open: /dev/ttyUSB0 or COM3
    QString description;
    QString manufacturer;
    QString serialNumber;
    bool usb = false;
};

/// Lists the serial ports, USB adapters first.
std::vector<PortInfo> listSerialPorts();

/// Opens the port as 8E1 without flow control. It sends nothing. There is one implementation for Linux and one
/// for Windows.
PortResult<std::unique_ptr<Port>> openSerialPort(const QString& name, BaudRate rate, Rts rts = Rts::Unused);

} // namespace bw::adapter
