#pragma once

#include "protocol/dp/diagnosis.h"

#include <chrono>

/// The PDUs of DP-V1. We do not have its standard: the values are from chip and device manuals, and those that no
/// source confirms are marked.
namespace bw::dpv1 {

constexpr Sap kClass1Sap{51}; ///< at both ends
constexpr Sap kClass2MasterSap{50};
constexpr Sap kResourceManager{49}; ///< the connections have the SAPs below it
constexpr std::size_t kLongestRecord = 240;

/// Unconfirmed: that a poll is an SRD without data, that an Idle may stand for "not yet", and this unit of Initiate.
using Timeout = std::chrono::duration<int, std::centi>;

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

/// "DPV1_Read"; empty for a code that is no function.
std::string_view nameOf(Function function);

/// Where a record is.
struct Place {
    std::uint8_t slot = 0;
    std::uint8_t index = 0;

    auto operator<=>(const Place&) const = default;
};

/// Read, Write and Data_Transport, both ways. A request to read and the answer to a write have a length and no data.
struct Record {
    Function function = Function::Read;
    Place place{};
    std::uint8_t length = 0;
    Bytes data{};

    bool operator==(const Record&) const = default;
};

/// The same both ways.
struct AlarmAck {
    std::uint8_t slot = 0;
    std::uint8_t type = 0;
    std::uint8_t specifier = 0; ///< with the sequence number

    bool operator==(const AlarmAck&) const = default;
};

/// For plain reading and writing, without profile or subnet.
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
    static constexpr std::uint8_t kBadRequest = 0x12;

    std::uint8_t subnet = 0;
    std::uint8_t reason = kByUser;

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
    static constexpr std::uint8_t kInvalidParameter = 0xB8;

    Function function = Function::Read;
    std::uint8_t code = 0;
    std::uint8_t vendorCode = 0;
    std::uint8_t decode = kOfDpv1; ///< whose codes they are

    bool operator==(const Refusal&) const = default;
};

using Pdu = std::variant<Record, AlarmAck, Initiate, Initiated, Resource, Idle, Abort, Refusal>;

enum class From : std::uint8_t { Master, Slave };

Bytes encode(const Pdu& pdu);
std::optional<Pdu> decode(ByteView bytes, From from);

/// The acknowledgements that the alarms in a diagnosis ask for.
std::vector<AlarmAck> alarmsIn(const dp::Diagnosis& diagnosis);

} // namespace bw::dpv1
