#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/crl.h"
#include "protocol/lli/wire.h"

#include <functional>

namespace bw::lli {

/// What an LLI PDU is. The wire table has the octets that say so, in the same order.
enum class Header : std::uint8_t {
    AssociateRequest = Wire::AssociateRequest,
    AssociateResponse,
    AssociateRefusal,
    Abort,
    Request,         ///< DTC_REQ
    Response,        ///< DTC_RES
    Acknowledged,    ///< DTA_REQ
    Acknowledgement, ///< DTA_ACK
    Unconfirmed,     ///< DTU_REQ
    Idle,
};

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

/// A context in its body has the fields in the order of Context, whatever their order is on the wire.
struct Pdu {
    Header header;
    Bytes body{};

    /// The FMS or FMA7 PDU that it carries, or nothing.
    ByteView userPdu() const;
};

Bytes encode(const Wire& wire, Header header, ByteView body = {});
/// Empty if the bytes start with none of the table's headers.
std::optional<Pdu> decodePdu(const Wire& wire, ByteView bytes);
/// The context as it stands on the wire at the start of `bytes`, which must be long enough.
Context contextOnWire(const Wire& wire, ByteView bytes);

Bytes encode(const Context& context);
Bytes encode(const Abort& abort);

/// Both decoders take the body of a PDU.
std::optional<Context> decodeContext(ByteView body);
std::optional<Abort> decodeAbort(ByteView body);

} // namespace bw::lli
