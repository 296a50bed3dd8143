#pragma once

#include "protocol/base/baud_rate.h"

namespace bw::fdl {

/// The longest slot time that common configuration tools accept. EN 50170 allows 65535.
constexpr BitTime kLongestPlcSlotTime = 16'383_bits;

/// The bus parameters that every master of a segment must share.
struct Parameters {
    BaudRate rate = BaudRate::M1_5;
    BitTime slotTime;       ///< TSL: from a request's last bit to the first character of its reply
    BitTime minTsdr;        ///< no responder answers sooner
    BitTime maxTsdr;        ///< no responder answers later
    BitTime quietTime;      ///< TQUI
    BitTime setupTime;      ///< TSET
    BitTime targetRotation; ///< TTR
    int gapFactor = 10;     ///< G: the GAP is swept every G x TTR
    Address highestStation{126};
    int retries = 1;

    /// The values that PROFIBUS-DP recommends for a rate, with a TTR that leaves room for one longest message cycle.
    static Parameters defaults(BaudRate rate);

    /// TSM: the safety margin that is part of the idle times.
    BitTime safetyMargin() const;
    /// TID1: the idle time after a reply or a token.
    BitTime idleAfterReply() const;
    /// TID2: the idle time after a request that is not answered.
    BitTime idleAfterBroadcast() const;
    /// The least TSL in which the slowest responder, and the receiver of a token, can be heard.
    BitTime shortestSlotTime() const;
    /// TADD (DIN 19245-3, clause 8): the longest message cycle with all its retries.
    BitTime longestMessageCycle() const;
    /// The silence after which the master at `address` claims the token. Lower addresses come first.
    BitTime tokenLossTime(Address address) const;

    bool operator==(const Parameters&) const = default;
};

} // namespace bw::fdl
