#include "protocol/adapter/tcp_port.h"

#include "protocol/adapter/device_io.h"
#include "protocol/adapter/native_serial.h"
#include "protocol/base/try.h"

#include <QNetworkProxy>
#include <QTcpServer>
#include <QTcpSocket>

namespace bw::adapter {
namespace {

using Cause = PortError::Cause;

bool isConnected(const QTcpSocket& socket) {
    return socket.state() == QAbstractSocket::ConnectedState;
}

class TcpClient final : public Port {
public:
    PortResult<void> open(const QString& host, std::uint16_t number) {
        constexpr int kPatienceMs = 5000;
        socket_.setProxy(QNetworkProxy::NoProxy);
        socket_.connectToHost(host, number);
        if (!socket_.waitForConnected(kPatienceMs)) {
            return failure(Cause::Unreachable);
        }
        socket_.setSocketOption(QAbstractSocket::LowDelayOption, 1);
        native::enableKeepAlive(socket_);
        return {};
    }

    PortResult<Bytes> read(std::chrono::microseconds timeout) override {
        Bytes bytes = readFrom(socket_, timeout);
        if (bytes.empty() && !isConnected(socket_)) {
            return failure(Cause::Lost);
        }
        return bytes;
    }

    PortResult<void> write(ByteView bytes) override {
        return writeTo(socket_, bytes) ? PortResult<void>() : failure(Cause::Lost);
    }

    std::chrono::microseconds latency() const override {
        return socket_.peerAddress().isLoopback() ? kLowLatency : kUsualLatency;
    }

private:
    std::unexpected<PortError> failure(Cause cause) const {
        return std::unexpected(PortError{cause, socket_.errorString()});
    }

    QTcpSocket socket_;
};

class TcpServer final : public Port {
public:
    PortResult<std::uint16_t> open(std::uint16_t number) {
        server_.setProxy(QNetworkProxy::NoProxy);
        if (server_.listen(QHostAddress::LocalHost, number)) {
            return server_.serverPort();
        }
        const bool taken = server_.serverError() == QAbstractSocket::AddressInUseError;
        return std::unexpected(PortError{taken ? Cause::Busy : Cause::Other, server_.errorString()});
    }

    PortResult<Bytes> read(std::chrono::microseconds timeout) override {
        if (client_ && isConnected(*client_)) {
            return readFrom(*client_, timeout);
        }
        client_.reset();
        const auto wait = std::chrono::ceil<std::chrono::milliseconds>(timeout);
        if (server_.hasPendingConnections() || server_.waitForNewConnection(static_cast<int>(wait.count()))) {
            client_.reset(server_.nextPendingConnection());
            client_->setSocketOption(QAbstractSocket::LowDelayOption, 1);
        }
        return Bytes{};
    }

    PortResult<void> write(ByteView bytes) override {
        // The bus does not wait for a client that has stopped reading.
        if (client_ && isConnected(*client_)) {
            if (client_->bytesToWrite() == 0) {
                client_->write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
            }
            client_->flush();
        }
        return {};
    }

    std::chrono::microseconds latency() const override { return {}; }

private:
    QTcpServer server_;
    std::unique_ptr<QTcpSocket> client_;
};

} // namespace

PortResult<std::unique_ptr<Port>> connectTcp(const QString& host, std::uint16_t number) {
    auto port = std::make_unique<TcpClient>();
    BW_TRY(port->open(host, number));
    return port;
}

PortResult<TcpService> serveTcp(std::uint16_t number) {
    auto port = std::make_unique<TcpServer>();
    BW_TRY_VALUE(const auto actual, port->open(number));
    return TcpService{std::move(port), actual};
}

} // namespace bw::adapter
