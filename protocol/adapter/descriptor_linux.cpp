#include "protocol/adapter/descriptor_linux.h"

#include <array>
#include <cerrno>

#include <poll.h>
#include <unistd.h>

namespace bw::adapter::native {

std::unexpected<PortError> systemError(PortError::Cause cause) {
    return std::unexpected(PortError{cause, qt_error_string(errno)});
}

Descriptor::~Descriptor() {
    if (number_ >= 0) {
        ::close(number_);
    }
}

int Descriptor::await(short events, std::chrono::microseconds timeout) const {
    const auto seconds = std::chrono::floor<std::chrono::seconds>(timeout);
    const timespec wait{seconds.count(), std::chrono::nanoseconds(timeout - seconds).count()};
    pollfd request{number_, events, 0};
    return ::ppoll(&request, 1, &wait, nullptr) > 0 ? request.revents : 0;
}

PortResult<Bytes> Descriptor::read(std::chrono::microseconds timeout) {
    const int events = await(POLLIN, timeout);
    if (events == 0) {
        return {};
    }
    std::array<std::uint8_t, 4096> buffer;
    const ssize_t count = ::read(number_, buffer.data(), buffer.size());
    if (count > 0) {
        return toBytes(std::span(buffer).first(count));
    }
    if (count < 0 && errno != EAGAIN) {
        return errno == EINTR ? PortResult<Bytes>() : systemError(PortError::Cause::Lost);
    }
    if ((events & (POLLHUP | POLLERR | POLLNVAL)) != 0) {
        return std::unexpected(PortError{PortError::Cause::Lost, qt_error_string(ENODEV)});
    }
    hasBeenRobbed_ = true;
    return {};
}

} // namespace bw::adapter::native
