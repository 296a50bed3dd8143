#pragma once

#include "protocol/base/bytes.h"
#include "protocol/base/units.h"

namespace bw {

/// Anything on the cable. It has no clock, thread or port: whoever drives it hands it bytes and the time.
class Station {
public:
    Station() = default;
    Station(const Station&) = delete;
    Station& operator=(const Station&) = delete;
    virtual ~Station() = default;

    /// Takes characters that others sent, in pieces of any size. The last character ended at `now`.
    virtual void receive(ByteView bytes, BitTime now) = 0;

    /// Does what is due, and returns the telegram that starts at `now`, or nothing.
    virtual Bytes poll(BitTime now) = 0;

    /// When `poll` is next due, if nothing is received before.
    virtual BitTime deadline() const = 0;
};

} // namespace bw
