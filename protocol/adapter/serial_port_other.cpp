#include "protocol/adapter/device_io.h"
#include "protocol/adapter/serial_port.h"
#include "protocol/base/try.h"

#include <QFileInfo>
#include <QSerialPort>

namespace bw::adapter {
namespace {

class QtSerialPort final : public Port {
public:
    PortResult<void> open(const QString& name, BaudRate rate) {
        port_.setPortName(name);
        port_.setBaudRate(bitsPerSecond(rate));
        port_.setDataBits(QSerialPort::Data8);
        port_.setParity(QSerialPort::EvenParity);
        port_.setStopBits(QSerialPort::OneStop);
        port_.setFlowControl(QSerialPort::NoFlowControl);
        if (!port_.open(QIODevice::ReadWrite)) {
            return failure(causeOfFailedOpen(name));
        }
        port_.setRequestToSend(false);
        port_.clear(QSerialPort::Input);
        port_.clearError();
        return {};
    }

    PortResult<void> setRate(BaudRate rate) override {
        const auto set =
            port_.setBaudRate(bitsPerSecond(rate)) ? PortResult<void>() : failure(PortError::Cause::RateRefused);
        port_.clear(QSerialPort::Input);
        port_.clearError();
        return set;
    }

    PortResult<Bytes> read(std::chrono::microseconds timeout) override {
        Bytes bytes = readFrom(port_, timeout);
        if (port_.error() != QSerialPort::NoError && port_.error() != QSerialPort::TimeoutError) {
            return failure(PortError::Cause::Lost);
        }
        return bytes;
    }

    PortResult<void> write(ByteView bytes) override {
        return writeTo(port_, bytes) ? PortResult<void>() : failure(PortError::Cause::Lost);
    }

    /// On Windows, the latency is a setting of the driver.
    std::chrono::microseconds latency() const override { return kUsualLatency; }

private:
    std::unexpected<PortError> failure(PortError::Cause cause) const {
        return std::unexpected(PortError{cause, port_.errorString()});
    }

    PortError::Cause causeOfFailedOpen(const QString& name) const {
        using enum PortError::Cause;
        const QFileInfo file(name);
        if (file.isFile() || file.isDir()) {
            return NotSerial;
        }
        switch (port_.error()) {
        case QSerialPort::DeviceNotFoundError: return Missing;
        case QSerialPort::PermissionError: // Qt says this of a port that is in use, too
            return file.exists() && !(file.isReadable() && file.isWritable()) ? Forbidden : Busy;
        case QSerialPort::UnsupportedOperationError: return RateRefused;
        default: return Other;
        }
    }

    QSerialPort port_;
};

} // namespace

PortResult<std::unique_ptr<Port>> openSerialPort(const QString& name, BaudRate rate, Rts rts) {
    if (rts != Rts::Unused) {
        return std::unexpected(PortError{PortError::Cause::NoRtsSwitching});
    }
    auto port = std::make_unique<QtSerialPort>();
    BW_TRY(port->open(name, rate));
    return port;
}

} // namespace bw::adapter
