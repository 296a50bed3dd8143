#pragma once

#include "protocol/fms/services.h"
#include "protocol/lli/connection.h"

#include <expected>

namespace bw::fms {

/// The abort reasons of FMS that this stack uses.
enum class Reason : std::uint8_t {
    FaultyPdu = 2,
    PduSize = 5,
    Feature = 6,
    ResponseInvokeId = 7,
    StateConflict = 9,
    WrongService = 10,
    Disabled = 12,
};

inline lli::Abort abortFor(Reason reason) {
    return {lli::Abort::Layer::Fms, static_cast<int>(reason)};
}

/// Why a job has not gone out, or has not come back. The numbers are those that SyCon shows.
enum class Refusal : std::uint8_t {
    TooManyServices = 0x43,
    TooLong = 0x45,
    NotAClientService = 0x46,
    Rejected = 0x47,
    Closed = 0x4A,
    FdlDefinedBusy = 0x50,
    FdlDefinedAborted = 0x55,
    Fdl = 0x60, ///< The base value to which layer 2's reason is added.
    NotInRing = 0x87,
    NotRunning = 0x89,
    NoSuchCref = 0x97,
    UnknownService = 0x9B,
    FdlDefinedReply = 0xA5,
    FdlDefinedShortReply = 0xA6,
};

inline Refusal refusalFor(fdl::Status status) {
    return static_cast<Refusal>(static_cast<int>(Refusal::Fdl) + lli::reasonOf(status));
}

/// We have aborted, with the user's reason 0, as the answer took longer than the job timer allows.
struct JobTimeout {
    bool operator==(const JobTimeout&) const = default;
};

using Failure = std::variant<Refusal, lli::Abort, InitiateError, ServiceError, JobTimeout>;

template <class T = void>
using Outcome = std::expected<T, Failure>;

/// Something that has happened to a station without its user having asked.
struct Indication {
    enum class Kind : std::uint8_t { Opened, Closed, Read, Write, Query, Report, Event, Data };

    Kind kind = Kind::Opened;
    int cref = 0;
    int partner = 0; ///< The partner's station address.
    Variable variable{};
    Bytes data{};
    int number = 0;                   ///< The event number, or the service's tag for a Query.
    std::optional<Failure> failure{}; ///< why it has closed, or why we refused
};

} // namespace bw::fms
