#pragma once

#include "protocol/base/bytes.h"
#include "protocol/base/units.h"

#include <optional>
#include <variant>

namespace bw::fdl {

/// What a request asks for: the low nibble of its FC byte.
enum class Function : std::uint8_t {
    TimeEvent = 0x0,
    SdaLow = 0x3,
    SdnLow = 0x4,
    SdaHigh = 0x5,
    SdnHigh = 0x6,
    SrdMulticast = 0x7,
    FdlStatus = 0x9,
    SrdLow = 0xC,
    SrdHigh = 0xD,
    Ident = 0xE,
    LsapStatus = 0xF,
};

/// L_status, with the names of EN 50170. Values up to RDH are the low nibble of a reply's FC byte; the rest arise
/// locally.
enum class Status : std::uint8_t {
    OK = 0x0,
    UE = 0x1,  ///< the remote user failed
    RR = 0x2,  ///< no resources
    RS = 0x3,  ///< SAP or service not active
    DL = 0x8,  ///< data, low priority
    NR = 0x9,  ///< no data to return
    DH = 0xA,  ///< data, high priority
    RDL = 0xC, ///< data returned, but ours was not taken
    RDH = 0xD,
    NA = 0x10, ///< no answer
    DS = 0x11, ///< we are not in the ring
    IV = 0x12, ///< the request cannot be put in a frame
};

enum class StationType : std::uint8_t { Slave, MasterNotReady, MasterReady, MasterInRing };

/// The FCB and FCV bits of a request.
enum class FrameCount : std::uint8_t { Unused = 0x00, Even = 0x10, First = 0x20, Odd = 0x30 };

constexpr bool isSda(Function function) {
    return function == Function::SdaLow || function == Function::SdaHigh;
}
constexpr bool isSdn(Function function) {
    return function == Function::SdnLow || function == Function::SdnHigh;
}
constexpr bool isSrd(Function function) {
    return function == Function::SrdLow || function == Function::SrdHigh;
}
constexpr bool isHighPriority(Function function) {
    return function == Function::SdaHigh || function == Function::SdnHigh || function == Function::SrdHigh;
}

/// Returns the name of the service, without its priority.
constexpr std::string_view nameOf(Function function) {
    switch (function) {
    case Function::SdaLow:
    case Function::SdaHigh: return "SDA";
    case Function::SdnLow:
    case Function::SdnHigh: return "SDN";
    case Function::SrdMulticast:
    case Function::SrdLow:
    case Function::SrdHigh: return "SRD";
    case Function::FdlStatus: return "FDL_Status";
    case Function::Ident: return "Ident";
    case Function::LsapStatus: return "LSAP_Status";
    case Function::TimeEvent: return "Time_Event";
    }
    return "Reserved";
}

/// The FC byte.
struct Control {
    std::uint8_t bits = 0;

    static constexpr Control request(Function function, FrameCount count = FrameCount::Unused) {
        return {static_cast<std::uint8_t>(0x40 | static_cast<int>(count) | static_cast<int>(function))};
    }
    static constexpr Control reply(Status status, StationType type) {
        return {static_cast<std::uint8_t>(static_cast<int>(type) << 4 | static_cast<int>(status))};
    }

    constexpr bool isRequest() const { return (bits & 0x40) != 0; }
    constexpr Function function() const { return static_cast<Function>(bits & 0x0F); }
    constexpr FrameCount frameCount() const { return static_cast<FrameCount>(bits & 0x30); }
    constexpr Status status() const { return static_cast<Status>(bits & 0x0F); }
    constexpr StationType stationType() const { return static_cast<StationType>(bits >> 4 & 0x03); }
};

/// The five kinds of frame, by their start delimiters.
enum class Kind : std::uint8_t { Sd1 = 0x10, Sd2 = 0x68, Sd3 = 0xA2, Token = 0xDC, ShortAck = 0xE5 };

constexpr std::size_t kMaxDataUnit = 246; ///< with the SAP bytes
constexpr std::size_t kMaxFrameLength = 255;
/// The characters of an SD2 frame that its length byte does not count.
constexpr std::size_t kAroundSd2Body = 6;

/// One frame. It does not own its data, so decoding allocates nothing.
struct Frame {
    Kind kind = Kind::Sd2;
    Address destination{};
    Address source{};
    Control control{};
    std::optional<Sap> destinationSap{};
    std::optional<Sap> sourceSap{};
    std::optional<std::uint8_t> destinationSegment{};
    std::optional<std::uint8_t> sourceSegment{};
    ByteView data{}; ///< without the address extensions

    static Frame token(Address from, Address to) { return {.kind = Kind::Token, .destination = to, .source = from}; }
    static Frame shortAck() { return {.kind = Kind::ShortAck}; }

    bool isToken() const { return kind == Kind::Token; }
    bool isShortAck() const { return kind == Kind::ShortAck; }
    bool isRequest() const { return !isToken() && !isShortAck() && control.isRequest(); }
    bool isReply() const { return !isToken() && !isRequest(); }
    bool expectsReply() const;
};

enum class Defect : std::uint8_t {
    StartDelimiter,
    Length,
    Checksum,
    EndDelimiter,
    Addresses,
    Truncated,
    Character, ///< A parity or framing error, which only a logic analyser's export tells of.
    Unchecked, ///< A token or short acknowledgement amid garbage. Without a checksum, it cannot be trusted.
};

struct Incomplete {
    std::size_t missing; ///< at most this many more characters belong to the frame
};
struct Invalid {
    Defect defect;
    std::size_t length; ///< how many characters are certain to be useless
};
struct Decoded {
    Frame frame;
    std::size_t length;
};

/// Decodes the frame that `bytes` starts with.
std::variant<Incomplete, Invalid, Decoded> decode(ByteView bytes);

/// Encodes a frame. The data unit must not exceed kMaxDataUnit, and a frame without one becomes SD1. Eight bytes go as
/// SD3 only if `kind` asks for it: real stations send them as SD2, which every receiver accepts.
Bytes encode(const Frame& frame);

/// The characters in a request or reply whose data unit, SAP bytes included, has this size.
constexpr std::size_t frameLength(std::size_t dataUnit) {
    return dataUnit == 0 ? 6 : dataUnit + 9;
}

} // namespace bw::fdl
