#pragma once

#include "protocol/fdl/framer.h"

#include <array>
#include <map>
#include <string_view>

namespace bw::fdl {

struct ServiceCount {
    std::int64_t requests = 0;
    std::int64_t positive = 0; ///< Positive confirmations.
    std::int64_t negative = 0;
    std::int64_t indications = 0;
    std::int64_t responses = 0; ///< To those indications, in the services between masters.

    /// Counts a local service, which is confirmed at once.
    void perform(bool success = true) {
        ++requests;
        confirm(success);
    }
    void confirm(bool success) { ++(success ? positive : negative); }
};

/// The counters that a station keeps for its management. A passive station counts only the delimiters.
struct Counters {
    struct Partner {
        std::int64_t framesSent = 0;
        std::int64_t errors = 0; ///< its answer was missing or damaged
    };

    std::int64_t framesSent = 0; ///< Requests that expect an answer, except FDL status requests.
    std::int64_t retries = 0;
    std::int64_t delimiters = 0;      ///< frames that were heard whole
    std::int64_t delimiterErrors = 0; ///< Runs of characters that formed no frame.
    std::array<Partner, Address::kCount> partners{};
    /// The counts for the services of every layer, by their standard names. Each key must be a string literal.
    std::map<std::string_view, ServiceCount> services{};

    void note(const Piece& piece) { ++(piece.frame ? delimiters : delimiterErrors); }
};

} // namespace bw::fdl
