#include "protocol/adapter/serial_port.h"

#include "protocol/adapter/native_serial.h"
#include "protocol/base/try.h"

#include <QFileInfo>
#include <QSerialPort>
#include <QSerialPortInfo>

#include <algorithm>

namespace bw::adapter {
namespace {

using Cause = PortError::Cause;

class SerialPort final : public Port {
public:
    PortResult<void> open(const QString& name, BaudRate rate) {
        // Everything is set before open(), because a pty refuses parity afterwards.
        port_.setPortName(name);
        port_.setBaudRate(bitsPerSecond(rate));
        port_.setDataBits(QSerialPort::Data8);
        port_.setParity(QSerialPort::EvenParity);
        port_.setStopBits(QSerialPort::OneStop);
        port_.setFlowControl(QSerialPort::NoFlowControl);
        if (!port_.open(QIODevice::ReadWrite)) {
            return std::unexpected(PortError{causeOfFailedOpen(name), port_.errorString()});
        }

        // Some drivers silently keep their old rate. PROFIBUS allows a deviation of 0.3 %.
        const auto actual = native::actualRate(port_);
        if (actual && std::abs(*actual - bitsPerSecond(rate)) * 1000 > std::int64_t{3} * bitsPerSecond(rate)) {
            return std::unexpected(PortError{Cause::RateRefused, QString::number(*actual)});
        }
        latency_ = native::makeLowLatency(port_) ? kLowLatency : kUsualLatency;
        native::checkParity(port_);
        port_.clear(QSerialPort::Input);
        port_.clearError();
        return {};
    }

    PortResult<Bytes> read(std::chrono::microseconds timeout) override { return native::read(port_, timeout); }
    PortResult<void> write(ByteView bytes) override { return native::write(port_, bytes); }

    std::chrono::microseconds latency() const override { return latency_; }

private:
    Cause causeOfFailedOpen(const QString& name) const {
        const QFileInfo file(name);
        if (file.isFile() || file.isDir()) {
            return Cause::NotSerial;
        }
        switch (port_.error()) {
        case QSerialPort::DeviceNotFoundError: return Cause::Missing;
        case QSerialPort::PermissionError: // Qt says this of a port that is in use, too
            return file.exists() && !(file.isReadable() && file.isWritable()) ? Cause::Forbidden : Cause::Busy;
        case QSerialPort::UnsupportedOperationError:
            return native::isTerminal(name) ? Cause::RateRefused : Cause::NotSerial;
        default: return Cause::Other;
        }
    }

    QSerialPort port_;
    std::chrono::microseconds latency_ = kUsualLatency;
};

} // namespace

std::vector<PortInfo> listSerialPorts() {
    std::vector<PortInfo> ports;
    for (const auto& info : QSerialPortInfo::availablePorts()) {
        ports.push_back({info.systemLocation().startsWith('/') ? info.systemLocation() : info.portName(),
                         info.description(), info.manufacturer(), info.serialNumber(), info.hasVendorIdentifier()});
    }
    std::ranges::sort(ports, {}, [](const PortInfo& port) { return std::pair(!port.usb, port.name); });
    return ports;
}

PortResult<std::unique_ptr<Port>> openSerialPort(const QString& name, BaudRate rate) {
    auto port = std::make_unique<SerialPort>();
    BW_TRY(port->open(name, rate));
    return port;
}

} // namespace bw::adapter
