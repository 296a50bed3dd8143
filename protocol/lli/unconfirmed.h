#pragma once

#include <cstdint>

/// UNCONFIRMED: every wire value of LLI and FMS that no reference of ours gives. We chose them, so a real device will
/// most likely disagree. One trace of Initiate, Read and Abort would correct most; docs/fms-wire.md lists them, with
/// the orders of fields that are guesses too. The values that are confirmed stand beside their codecs.
namespace bw::unconfirmed {

/// The one octet that starts an LLI PDU. That it is one follows from the largest FMS PDU being 241 octets.
enum class LliHeader : std::uint8_t {
    AssociateRequest = 0x01,
    AssociateResponse = 0x02,
    AssociateRefusal = 0x03,
    Abort = 0x04,
    Request = 0x05,         ///< DTC_REQ
    Response = 0x06,        ///< DTC_RES
    Acknowledged = 0x07,    ///< DTA_REQ
    Acknowledgement = 0x08, ///< DTA_ACK
    Unconfirmed = 0x09,     ///< DTU_REQ
    Idle = 0x0A,
};

/// How many IDLE PDUs are sent in a control interval that has no other traffic.
constexpr int kIdlesPerInterval = 3;

/// The LLI SAP of "FDL defined" in a packed CRL entry. "FDL transparent" has the next one. EN 50170-7-2 has neither.
constexpr std::uint8_t kFirstFdlUser = 2;

/// The tag of a PDU's first ID-Info. 1 to 3 are FMA7's, which is coded by the same rules.
enum class PduClass : std::uint8_t { Request = 1, Response, Error, Unconfirmed, Reject, Initiate };

/// What stands in the place of the invoke ID where a PDU has none.
constexpr std::uint8_t kNoInvokeId = 0x00;

/// In an ID-Info, these values mean that the tag or the length follows in an octet of its own. The tag comes first.
constexpr int kTagFollows = 7;
constexpr int kLengthFollows = 15;

/// The second ID-Info, by PDU class. Those of the confirmed services are known for the error PDU only.
enum ConfirmedTag : std::uint8_t { Status = 0, Identify, Read, Write, GetOd };
enum UnconfirmedTag : std::uint8_t { InformationReport = 0, EventNotification = 2 };
enum InitiateTag : std::uint8_t { InitiateRequest = 0, InitiateResponse, InitiateError };
enum RejectTag : std::uint8_t { Rejection = 0 };

/// Members of the services' bodies. Where none is listed, they count from 0 in the order of the service's struct.
enum VariableTag : std::uint8_t { Index = 0, Name = 1, Subindex = 3, Data = 4, EventNumber = 5 };
enum GetOdTag : std::uint8_t { LongForm = 0, ByIndex = 1, FromIndex = 7 };

/// Bits of "features supported".
enum FeatureBit : std::uint8_t {
    ReadWithType = 12,
    WriteWithType,
    PhysRead,
    PhysWrite,
    Reports,
    ReportsWithType,
    VariableLists,
    EventsWithType = 20,
    AcknowledgeEvent,
    AlterEventMonitoring,
    ByName,
};

/// Where the read bit of each party lies in the 16 bits of an object's access rights; the write bit is the next.
enum RightsShift : std::uint8_t { ForAll = 0, ForPassword = 8, ForGroups = 12 };

} // namespace bw::unconfirmed
