#include "protocol/adapter/descriptor_linux.h"
#include "protocol/adapter/native.h"
#include "protocol/base/try.h"

#include <QAbstractSocket>
#include <QVariant>

#include <array>
#include <ctime>

#include <asm/termbits.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace bw::adapter::native {
namespace {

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

    PortResult<Bytes> read(std::chrono::microseconds timeout) override { return ours_.read(timeout); }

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

} // namespace

void enableKeepAlive(QAbstractSocket& socket) {
    socket.setSocketOption(QAbstractSocket::KeepAliveOption, 1);
    for (const auto& [option, value] : {std::pair(TCP_KEEPIDLE, 5), {TCP_KEEPINTVL, 1}, {TCP_USER_TIMEOUT, 10'000}}) {
        ::setsockopt(static_cast<int>(socket.socketDescriptor()), IPPROTO_TCP, option, &value, sizeof value);
    }
}

void acknowledgeAtOnce(const QAbstractSocket& socket) {
    const int on = 1;
    ::setsockopt(static_cast<int>(socket.socketDescriptor()), IPPROTO_TCP, TCP_QUICKACK, &on, sizeof on);
}

std::chrono::nanoseconds uptime() {
    timespec time{};
    ::clock_gettime(CLOCK_BOOTTIME, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

std::shared_ptr<void> askForFineTimers() {
    return {}; // Linux has them anyway.
}

std::chrono::microseconds shortestWait() {
    return {};
}

PortResult<Pty> openPty() {
    auto port = std::make_unique<PtyPort>();
    BW_TRY_VALUE(const auto name, port->open());
    return Pty{std::move(port), name};
}

} // namespace bw::adapter::native
