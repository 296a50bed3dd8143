#pragma once

#include "protocol/base/baud_rate.h"
#include "protocol/base/bytes.h"

#include <QString>

#include <expected>
#include <memory>

namespace bw::adapter {

struct PortError {
    enum class Cause : std::uint8_t {
        Missing,
        Busy,
        Forbidden,
        NotSerial,
        RateRefused,
        Unreachable, ///< a TCP server
        Lost,        ///< it was open, and has gone
        Other,
    };

    Cause cause = Cause::Other;
    QString detail{}; ///< the system's words; for RateRefused the rate that the port really has, if it tells
};

template <class T>
using PortResult = std::expected<T, PortError>;

/// A stream of characters to and from a bus. Its calls block, so it lives on a worker thread: the one that opened it.
class Port {
public:
    Port() = default;
    Port(const Port&) = delete;
    Port& operator=(const Port&) = delete;
    virtual ~Port() = default;

    /// Returns what has arrived, waiting for `timeout` at the most if that is nothing yet.
    virtual PortResult<Bytes> read(std::chrono::microseconds timeout) = 0;
    virtual PortResult<void> write(ByteView bytes) = 0;

    /// How long the port may hold a character back.
    virtual std::chrono::microseconds latency() const = 0;
};

/// What a USB adapter in low-latency mode needs for the way out and back.
constexpr std::chrono::milliseconds kLowLatency{2};
/// The same with the 16 ms timer that FTDI adapters start with. It stands for every port whose latency is unknown.
constexpr std::chrono::milliseconds kUsualLatency{18};

/// The slot time that a master behind such a port can work with.
BitTime slotTimeFor(std::chrono::microseconds latency, BaudRate rate);

} // namespace bw::adapter
