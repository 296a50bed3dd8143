#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/crl.h"
#include "protocol/lli/unconfirmed.h"

namespace bw::lli {

using Header = unconfirmed::LliHeader;

enum class Priority : std::uint8_t { Low, High };

/// The reasons for which LLI aborts, as far as ours does.
enum class Reason : std::uint8_t {
    Context = 0,
    PduWhileClosed = 1,
    PduWhileOpen = 2,
    FaultyPdu = 3,
    StrayAcknowledgement = 4,
    TooManyServices = 5,
    InvokeId = 6,
    Priority = 7,
    SetupTimer = 9,
    SendTimer = 10,
    ReceiveTimer = 11,
    SapInUse = 12,
    NotOursToOpen = 17,
    CrlEntry = 19,
    CyclicService = 26,
};

struct Abort {
    enum class Layer : std::uint8_t { User, Fms, Lli, Fdl };

    Layer layer = Layer::User;
    int reason = 0;
    Bytes detail{}; ///< for Reason::Context, the context of the station that has aborted
    bool local = true;

    static Abort of(Reason reason, Bytes detail = {}) {
        return {Layer::Lli, static_cast<int>(reason), std::move(detail)};
    }
    bool is(Reason other) const { return layer == Layer::Lli && reason == static_cast<int>(other); }

    bool operator==(const Abort&) const = default;
};

/// What the two ends compare before a connection opens.
struct Context {
    static constexpr std::size_t kLength = 9;

    Type type = Type::Mmac;
    int scc = 0;
    int rcc = 0;
    int sac = 0;
    int rac = 0;
    std::uint32_t intervalTicks = 0;

    static Context of(const Entry& entry);
    bool fits(const Context& other) const;
};

Bytes encode(Header header, ByteView body = {});
Bytes encode(const Context& context);
Bytes encode(const Abort& abort);

/// Both take what follows the header.
std::optional<Context> decodeContext(ByteView body);
std::optional<Abort> decodeAbort(ByteView body);

} // namespace bw::lli
