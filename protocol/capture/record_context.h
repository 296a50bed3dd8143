#pragma once

#include "protocol/capture/telegram.h"
#include "protocol/pa/directory.h"

namespace bw::capture {

/// Remembers of one slave what it takes to understand its DP-V1 records. A drive's reply does not name its parameter,
/// and a PA record means something only with the directory. Each telegram carries that along, so that it can be put
/// into words alone.
class RecordContext {
public:
    /// Returns the context of a DP-V1 read or write. It is valid until the next call.
    ByteView note(const Telegram& telegram);

    /// The request that a drive's reply answers, or nothing.
    static ByteView driveRequestIn(ByteView context);
    static std::optional<pa::Directory::Position> paPositionIn(ByteView context);

private:
    pa::Directory directory_;
    Bytes driveRequest_;
    std::array<std::uint8_t, 2> position_{};
};

} // namespace bw::capture
