#pragma once

#include "protocol/fdl/management.h"
#include "protocol/lli/crl.h"
#include "protocol/lli/wire.h"

#include <expected>
#include <variant>

/// The services of FMA7 as values, and their PDUs (EN 50170-7-2, 4.9 and 4.10). A local service takes the same values.
namespace bw::fma7 {

/// The FMA7 services. Each value is the service's tag in a PDU.
enum class Service : std::uint8_t {
    ReadCrl,
    InitiateLoad,
    Load,
    TerminateLoad,
    SetValue,
    ReadValue,
    LsapStatus,
    Ident
};

/// Returns the service's bit in "services supported" (EN 50170-7-2, table 1).
lli::Services bitOf(Service service);
/// Encodes the six octets of the attribute "services supported".
Bytes encodeServices(lli::Services requester, lli::Services responder);

enum class Instance : std::uint8_t { Fma7, Fms, Lli, Fdl, Station };
inline constexpr std::array kInstances{Instance::Station, Instance::Fma7, Instance::Fms, Instance::Lli, Instance::Fdl};

/// Who has asked for a local service: the station's own user, or a requester through the management connection.
enum class Origin : std::uint8_t { Local, Remote };

struct Request {
    Service service = Service::ReadCrl;
    int subject = 0; ///< the CREF, variable, SAP or instance
    Bytes data{};    ///< the entry to load, or the value to set

    bool operator==(const Request&) const = default;
};

/// The errors that our FMA7 reports. The high octet is the error class, and the low octet is the error code.
enum class Fault : std::uint16_t {
    Unreachable = 0x0101,
    NoMemory = 0x0201,
    StateConflict = 0x0301,
    ConstraintConflict = 0x0302,
    IllegalParameter = 0x0304,
    AccessUnsupported = 0x0501,
    NonExistent = 0x0502,
    AccessDenied = 0x0503,
    TypeConflict = 0x0505,
    InvalidEntry = 0x0601,
    NoEntry = 0x0602,
    InvalidCrl = 0x0603,
    NoCrl = 0x0604,
    WriteProtected = 0x0605,
};

struct Error {
    Fault fault{};
    std::string text{};
    std::optional<int> cref{}; ///< The CREF at which TerminateLoad failed.
    std::optional<int> additionalCode{};

    int errorClass() const { return static_cast<int>(fault) >> 8; }
    int code() const { return static_cast<int>(fault) & 0xFF; }
    bool operator==(const Error&) const = default;
};

template <class T = void>
using Checked = std::expected<T, Error>;

inline std::unexpected<Error> refuse(Fault fault, std::string text = {}, std::optional<int> cref = {}) {
    return std::unexpected(Error{fault, std::move(text), cref});
}

/// What a service gives back.
struct Answer {
    Bytes data{}; ///< the entry, the value, the LSAP status, or a station's characteristics
    fdl::Identity identity{};

    bool operator==(const Answer&) const = default;
};

struct Response {
    Service service = Service::ReadCrl;
    Checked<Answer> result{};

    bool operator==(const Response&) const = default;
};

/// What the two ends compare when a management connection opens.
struct Context {
    int send = 0;
    int receive = 0;
    lli::Services requester = 0;
    lli::Services responder = 0;

    static Context of(const lli::Entry& entry) { return {entry.pduSend, entry.pduReceive, entry.client, entry.server}; }
    /// Decodes the six octets of the attribute "services supported".
    static Context ofServices(ByteView octets);

    // The context test of EN 50170-7-2, figure 6.
    bool sizesFit(const Context& other) const { return send <= other.receive && other.send <= receive; }
    bool servicesFit(const Context& other) const {
        return (requester & ~other.responder) == 0 && (other.requester & ~responder) == 0;
    }

    bool operator==(const Context&) const = default;
};

struct InitiateRequest {
    Context calling{};

    bool operator==(const InitiateRequest&) const = default;
};

struct InitiateResponse {
    bool operator==(const InitiateResponse&) const = default;
};

struct InitiateError {
    enum Code : std::uint8_t { Other, PduSize, ServiceUnsupported, Denied };

    int code = Other;
    Context called{};

    bool operator==(const InitiateError&) const = default;
};

using Pdu = std::variant<Request, Response, InitiateRequest, InitiateResponse, InitiateError>;

Bytes encode(const Pdu& pdu, const lli::Wire& wire = {});
/// Returns nothing unless the bytes are exactly one PDU.
std::optional<Pdu> decodePdu(ByteView bytes, const lli::Wire& wire = {});

} // namespace bw::fma7
