#pragma once

#include "protocol/fdl/framer.h"

#include <array>
#include <map>
#include <string_view>

namespace bw::fdl {

struct ServiceCount {
    std::int64_t requests = 0;
    std::int64_t positive = 0; ///< confirmations
    std::int64_t negative = 0;
    std::int64_t indications = 0;

    void confirm(bool success) { ++(success ? positive : negative); }
};

/// What a station counts for its management. A passive one has only the delimiters.
struct Counters {
    struct Partner {
        std::int64_t framesSent = 0;
        std::int64_t errors = 0; ///< its answer was missing or damaged
    };

    std::int64_t framesSent = 0; ///< requests that want an answer, but for those of the FDL status
    std::int64_t retries = 0;
    std::int64_t delimiters = 0;      ///< frames that were heard whole
    std::int64_t delimiterErrors = 0; ///< runs of characters that were none
    std::array<Partner, Address::kCount> partners{};
    /// Of every layer, by the standard's name of the service, which must be a literal.
    std::map<std::string_view, ServiceCount> services{};

    void note(const Piece& piece) { ++(piece.frame ? delimiters : delimiterErrors); }
};

} // namespace bw::fdl
