#pragma once

#include "protocol/capture/hex_log.h"
#include "protocol/fdl/frame.h"

namespace bw::capture {

/// A frame in its context, or a run of bytes that is none.
struct Telegram {
    int line = 0; ///< where it ends in the log
    Bytes raw{};
    std::optional<fdl::Defect> defect{};

    /// A short acknowledgement takes both addresses from its request, if that was seen.
    std::optional<Address> source{};
    std::optional<Address> destination{};
    /// As the standard names it; for a reply, the service of its request.
    std::string_view service{};
    bool isReply = false;
    std::optional<fdl::Status> status{}; ///< of a reply that is no short acknowledgement
    Bytes data{};                        ///< without the SAPs
};

/// A frame may run over several lines, and a line may hold several frames.
std::vector<Telegram> decodeTelegrams(const HexLog& log);

} // namespace bw::capture
