#pragma once

#include "protocol/adapter/port.h"

namespace bw::adapter::native {

/// Owns a file descriptor, which may be -1.
class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    int number() const { return number_; }
    /// Waits for one of the events of poll(2), and returns those that have come.
    int await(short events, std::chrono::microseconds timeout) const;
    /// Implements Port::read. QSerialPort waits in whole milliseconds, and its buffers double the time of an exchange.
    PortResult<Bytes> read(std::chrono::microseconds timeout);
    /// Whether announced bytes were ever gone when we came to read them, which means that another program has.
    bool hasBeenRobbed() const { return hasBeenRobbed_; }

private:
    int number_;
    bool hasBeenRobbed_ = false;
};

/// An error with the text for `errno`.
std::unexpected<PortError> systemError(PortError::Cause cause);

} // namespace bw::adapter::native
