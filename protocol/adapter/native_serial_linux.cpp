#include "protocol/adapter/native_serial.h"
#include "protocol/base/try.h"

#include <QAbstractSocket>
#include <QFile>
#include <QFileInfo>
#include <QSerialPort>

#include <array>
#include <cerrno>

#include <asm/termbits.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace bw::adapter::native {
namespace {

std::unexpected<PortError> systemError(PortError::Cause cause) {
    return std::unexpected(PortError{cause, qt_error_string(errno)});
}

bool becomesReady(int descriptor, short event, std::chrono::microseconds timeout) {
    const auto seconds = std::chrono::floor<std::chrono::seconds>(timeout);
    const timespec wait{seconds.count(), std::chrono::nanoseconds(timeout - seconds).count()};
    pollfd request{descriptor, event, 0};
    return ::ppoll(&request, 1, &wait, nullptr) > 0;
}

PortResult<Bytes> readWithin(int descriptor, std::chrono::microseconds timeout) {
    if (!becomesReady(descriptor, POLLIN, timeout)) {
        return {};
    }
    std::array<std::uint8_t, 4096> buffer;
    const ssize_t count = ::read(descriptor, buffer.data(), buffer.size());
    if (count == 0) { // A port that is ready but has no data has hung up.
        return std::unexpected(PortError{PortError::Cause::Lost, qt_error_string(ENODEV)});
    }
    if (count < 0 && errno != EAGAIN && errno != EINTR) {
        return systemError(PortError::Cause::Lost);
    }
    return toBytes(std::span(buffer).first(std::max<ssize_t>(count, 0)));
}

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number_ >= 0) {
            ::close(number_);
        }
    }

    int number() const { return number_; }

private:
    int number_;
};

class PtyPort final : public Port {
public:
    PortResult<QString> open() {
        std::array<char, 64> name{};
        if (ours_.number() < 0 || ::grantpt(ours_.number()) != 0 || ::unlockpt(ours_.number()) != 0 ||
            ::ptsname_r(ours_.number(), name.data(), name.size()) != 0) {
            return systemError(PortError::Cause::Other);
        }
        // Holding the other end open keeps ours from hanging up between one user and the next.
        theirs_.emplace(::open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
        if (!makeRaw()) {
            return systemError(PortError::Cause::Other);
        }
        return QString::fromLocal8Bit(name.data());
    }

    PortResult<Bytes> read(std::chrono::microseconds timeout) override { return readWithin(ours_.number(), timeout); }

    PortResult<void> write(ByteView bytes) override {
        if (::write(ours_.number(), bytes.data(), bytes.size()) != std::ssize(bytes)) {
            // Nobody is reading, and old traffic would mislead the next reader.
            ::ioctl(theirs_->number(), TCFLSH, TCIFLUSH);
        }
        return {};
    }

    std::chrono::microseconds latency() const override { return {}; }

private:
    /// A fresh pty echoes, and turns line ends around.
    bool makeRaw() {
        termios2 settings{};
        if (::ioctl(theirs_->number(), TCGETS2, &settings) != 0) {
            return false;
        }
        settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
        return ::ioctl(theirs_->number(), TCSETS2, &settings) == 0;
    }

    Descriptor ours_{::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)};
    std::optional<Descriptor> theirs_;
};

QString devicePath(const QSerialPort& port) {
    return QFileInfo(QStringLiteral("/proc/self/fd/%1").arg(port.handle())).symLinkTarget();
}

} // namespace

std::optional<std::int64_t> actualRate(const QSerialPort& port) {
    termios2 settings{};
    serial_struct serial{};
    if (::ioctl(port.handle(), TCGETS2, &settings) != 0) {
        return std::nullopt;
    }
    // Qt's fallback for odd rates: 38400 stands for a divisor of the UART's clock.
    if (settings.c_ospeed == 38400 && ::ioctl(port.handle(), TIOCGSERIAL, &serial) == 0 && serial.custom_divisor > 0) {
        return serial.baud_base / serial.custom_divisor;
    }
    return settings.c_ospeed;
}

bool makeLowLatency(const QSerialPort& port) {
    const QString path = devicePath(port);
    if (path.startsWith(QStringLiteral("/dev/pts/"))) {
        return true;
    }
    serial_struct serial{};
    if (::ioctl(port.handle(), TIOCGSERIAL, &serial) == 0) {
        serial.flags |= ASYNC_LOW_LATENCY;
        ::ioctl(port.handle(), TIOCSSERIAL, &serial);
    }
    // Only adapters that hold characters back have this timer, and it tells whether the flag has worked.
    QFile timer(QStringLiteral("/sys/bus/usb-serial/devices/%1/latency_timer").arg(QFileInfo(path).fileName()));
    return !timer.exists() || (timer.open(QIODevice::ReadOnly) && timer.readAll().trimmed().toInt() <= 1);
}

void checkParity(const QSerialPort& port) {
    if (termios2 settings{}; ::ioctl(port.handle(), TCGETS2, &settings) == 0) {
        settings.c_iflag = (settings.c_iflag | INPCK) & ~static_cast<tcflag_t>(IGNPAR | PARMRK);
        ::ioctl(port.handle(), TCSETS2, &settings);
    }
}

void enableKeepAlive(QAbstractSocket& socket) {
    socket.setSocketOption(QAbstractSocket::KeepAliveOption, 1);
    for (const auto& [option, value] : {std::pair(TCP_KEEPIDLE, 5), {TCP_KEEPINTVL, 1}, {TCP_USER_TIMEOUT, 10'000}}) {
        ::setsockopt(static_cast<int>(socket.socketDescriptor()), IPPROTO_TCP, option, &value, sizeof value);
    }
}

PortResult<Bytes> read(QSerialPort& port, std::chrono::microseconds timeout) {
    return readWithin(port.handle(), timeout);
}

PortResult<void> write(QSerialPort& port, ByteView bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(port.handle(), bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR &&
            !(errno == EAGAIN && becomesReady(port.handle(), POLLOUT, std::chrono::seconds(2)))) {
            return systemError(PortError::Cause::Lost);
        }
        bytes = bytes.subspan(std::max<ssize_t>(count, 0));
    }
    return {};
}

bool isTerminal(const QString& name) {
    return QFileInfo::exists(QStringLiteral("/sys/class/tty/") +
                             QFileInfo(QFileInfo(name).canonicalFilePath()).fileName());
}

PortResult<Pty> openPty() {
    auto port = std::make_unique<PtyPort>();
    BW_TRY_VALUE(const auto name, port->open());
    return Pty{std::move(port), name};
}

} // namespace bw::adapter::native
