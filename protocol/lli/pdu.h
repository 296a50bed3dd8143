#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/crl.h"
#include "protocol/lli/unconfirmed.h"

#include <functional>

namespace bw::lli {

using Header = unconfirmed::LliHeader;

enum class Priority : std::uint8_t { Low, High };

/// The abort reasons of LLI that this stack uses.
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

/// A fault that LLI reports to FMA7. Only the codes that this stack uses are listed.
struct Fault {
    enum class Code : std::uint8_t {
        Activation = 1, ///< the entry is not usable
        SdaFailed = 12,
        PollFailed = 13,
        SrdFailed = 14,
        OpeningTimer = 18,
        ClosingTimer = 19,
    };

    int cref = 0;
    Code code{};
    int partner = 0; ///< The partner's station address.
    int detail = 0;  ///< for a failed service, layer 2's reason

    bool operator==(const Fault&) const = default;
};
using FaultListener = std::function<void(const Fault&)>;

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

/// Both decoders take the bytes that follow the LLI header.
std::optional<Context> decodeContext(ByteView body);
std::optional<Abort> decodeAbort(ByteView body);

} // namespace bw::lli
