#pragma once

#include "protocol/fdl/framer.h"

namespace bw::fdl {

/// What a station counts for its management. A passive one has only the last two.
struct Counters {
    std::int64_t framesSent = 0; ///< requests that want an answer, but for those of the FDL status
    std::int64_t retries = 0;
    std::int64_t delimiters = 0;      ///< frames that were heard whole
    std::int64_t delimiterErrors = 0; ///< runs of characters that were none

    void note(const Piece& piece) { ++(piece.frame ? delimiters : delimiterErrors); }
};

} // namespace bw::fdl
