#pragma once

#include "protocol/dp/diagnosis.h"

#include <chrono>

/// The PDUs of DP-V1. We do not have its standard: the values are from chip and device manuals, and those that no
/// source confirms are marked.
namespace bw::dpv1 {

constexpr Sap kClass1Sap{51}; ///< Both master and slave use this SAP.
constexpr Sap kClass2MasterSap{50};
constexpr Sap kResourceManager{49}; ///< The SAPs below this one are for the connections.
constexpr std::size_t kLongestRecord = 240;

/// A timeout as Initiate carries it. Unconfirmed: that a poll is an SRD without data, and that an Idle PDU
/// may mean "no answer yet".
using Timeout = std::chrono::duration<int, std::centi>;

/// What a slave's GSD file says about one class of its records.
struct Limits {
    std::size_t longestData = kLongestRecord;
    Timeout responseTime{}; ///< the longest that a record may take
};

enum class Function : std::uint8_t {
    Idle = 0x48,
    DataTransport = 0x51,
    Resource = 0x56,
    Initiate = 0x57,
    Abort = 0x58,
    AlarmAck = 0x5C,
    Read = 0x5E,
    Write = 0x5F,
};

/// Returns a name such as "DPV1_Read", or an empty one for an unknown code.
std::string_view nameOf(Function function);

/// Where a record is.
struct Place {
    std::uint8_t slot = 0;
    std::uint8_t index = 0;

    auto operator<=>(const Place&) const = default;
};

/// A request or answer of Read, Write or Data_Transport. A read request and a write answer have a length but no data.
struct Record {
    Function function = Function::Read;
    Place place{};
    std::uint8_t length = 0;
    Bytes data{};

    bool operator==(const Record&) const = default;
};

/// An alarm acknowledgement. Request and answer have the same form.
struct AlarmAck {
    std::uint8_t slot = 0;
    std::uint8_t type = 0;
    std::uint8_t specifier = 0; ///< Includes the sequence number.

    auto operator<=>(const AlarmAck&) const = default;
};

/// The request that opens an MS2 connection for plain reading and writing, without profile or subnet.
struct Initiate {
    Timeout timeout{};

    bool operator==(const Initiate&) const = default;
};

struct Initiated {
    std::uint8_t longestData = 0;

    bool operator==(const Initiated&) const = default;
};

/// The resource manager names the SAP of a new connection.
struct Resource {
    std::uint8_t sap = 0;
    Timeout timeout{};

    bool operator==(const Resource&) const = default;
};

struct Idle {
    bool operator==(const Idle&) const = default;
};

struct Abort {
    static constexpr std::uint8_t kByUser = 0x20;
    static constexpr std::uint8_t kOutOfSequence = 0x11;
    static constexpr std::uint8_t kBadRequest = 0x12;
    static constexpr std::uint8_t kTimedOut = 0x13;
    static constexpr std::uint8_t kTimeoutTooShort = 0x16;

    std::uint8_t subnet = 0;
    std::uint8_t reason = kByUser;
    Timeout neededTimeout{}; ///< With kTimeoutTooShort. Unconfirmed: that it is the word after the reason.

    bool operator==(const Abort&) const = default;
};

struct Refusal {
    static constexpr std::uint8_t kOfDpv1 = 0x80;
    static constexpr std::uint8_t kUnsupported = 0xA9;
    static constexpr std::uint8_t kInvalidIndex = 0xB0;
    static constexpr std::uint8_t kWriteLength = 0xB1;
    static constexpr std::uint8_t kInvalidSlot = 0xB2;
    static constexpr std::uint8_t kStateConflict = 0xB5;
    static constexpr std::uint8_t kAccessDenied = 0xB6;
    static constexpr std::uint8_t kInvalidRange = 0xB7;
    static constexpr std::uint8_t kInvalidParameter = 0xB8;

    Function function = Function::Read;
    std::uint8_t code = 0;
    std::uint8_t vendorCode = 0;
    std::uint8_t decode = kOfDpv1; ///< Error_Decode: says which protocol defines the codes.

    bool operator==(const Refusal&) const = default;
};

using Pdu = std::variant<Record, AlarmAck, Initiate, Initiated, Resource, Idle, Abort, Refusal>;

enum class From : std::uint8_t { Master, Slave };

Bytes encode(const Pdu& pdu);
std::optional<Pdu> decode(ByteView bytes, From from);

/// The acknowledgements that the alarms in a diagnosis ask for.
std::vector<AlarmAck> alarmsIn(const dp::Diagnosis& diagnosis);

} // namespace bw::dpv1
