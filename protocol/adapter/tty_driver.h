#pragma once

#include "protocol/fdl/parity_guard.h"

#include <QString>

/// What Linux's serial drivers do, as plain functions that can be tested without them.
namespace bw::adapter::tty {

struct Driver {
    QString name{};             ///< as in sysfs: "ftdi_sio", "ch341-uart", "cdc_acm"
    std::int64_t uartClock = 0; ///< An 8250's rate at the divisor 1. Zero for other chips.

    /// Returns the rate at which the chip runs when the driver reports `reported`.
    std::int64_t trueRate(std::int64_t reported) const;
    bool reportsParityErrors() const;
};

/// Reads the stream of a terminal with PARMRK. There, FF 00 comes before a flagged character, and FF is doubled.
class MarkedStream {
public:
    /// Returns the characters, in which no frame with a flagged one is valid.
    Bytes decode(ByteView received);

private:
    enum class After : std::uint8_t { Character, Escape, Mark };

    After after_ = After::Character;
    fdl::ParityGuard guard_;
};

} // namespace bw::adapter::tty
