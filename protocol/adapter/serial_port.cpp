#include "protocol/adapter/serial_port.h"

#include <QSerialPortInfo>

#include <algorithm>

namespace bw::adapter {

std::vector<PortInfo> listSerialPorts() {
    std::vector<PortInfo> ports;
    for (const auto& info : QSerialPortInfo::availablePorts()) {
        ports.push_back({info.systemLocation().startsWith('/') ? info.systemLocation() : info.portName(),
                         info.description(), info.manufacturer(), info.serialNumber(), info.hasVendorIdentifier()});
    }
    std::ranges::sort(ports, {}, [](const PortInfo& port) { return std::pair(!port.usb, port.name); });
    return ports;
}

} // namespace bw::adapter
