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
    QString detail{}; ///< The system's error text. For RateRefused it is the port's actual rate, if known.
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

    /// Returns the bytes that have arrived. If there are none yet, it waits for at most `timeout`.
    virtual PortResult<Bytes> read(std::chrono::microseconds timeout) = 0;
    virtual PortResult<void> write(ByteView bytes) = 0;

    /// How long the port may hold a character back.
    virtual std::chrono::microseconds latency() const = 0;
};

/// The round-trip latency of a USB adapter in low-latency mode.
constexpr std::chrono::milliseconds kLowLatency{2};
/// The round-trip latency with the default 16 ms timer of FTDI adapters. It is assumed for every port whose latency is
/// unknown.
constexpr std::chrono::milliseconds kUsualLatency{18};

/// Returns the slot time that a master needs on a port with this latency.
BitTime slotTimeFor(std::chrono::microseconds latency, BaudRate rate);

} // namespace bw::adapter
