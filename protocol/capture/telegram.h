#pragma once

#include "protocol/fdl/frame.h"

#include <chrono>
#include <functional>

namespace bw::capture {

/// A time stamp, counted from 1970 or from the start of a log's own clock.
using Time = std::chrono::nanoseconds;

/// A USB adapter hands bytes over in batches, so a time stamp may be late by this much.
constexpr Time kLongestBatch = std::chrono::milliseconds(20);

/// One frame or one run of garbage, with the time of its first character.
struct Packet {
    Time time{};
    ByteView bytes{};
    int line = 0;                 ///< In a text file, the line on which the packet ends.
    Time length{};                ///< How long it took on the wire, where that was measured.
    bool hasBadCharacter = false; ///< One with a parity or framing error.
    bool followsHole = false;     ///< Telegrams before it were left out.
};

using PacketSink = std::function<void(const Packet&)>;

/// The services of all layers. Within each layer they are in the order of that layer's own codes.
enum class Service : std::uint8_t {
    // clang-format off
    Unknown, Garbage, Token, FdlStatus, Ident, LsapStatus, Sda, Sdn, Srd, S7, TimeEvent, ClockValue, BusParameters,
    DataExchange, SetSlaveAdd, RdInp, RdOutp, GlobalControl, GetCfg, SlaveDiag, SetPrm, ChkCfg, SetExtPrm,
    GetMasterDiag, StartSeq, Download, Upload, EndSeq, ActParaBrct, ActParam,
    Dpv1Initiate, Dpv1Abort, Dpv1Idle, Dpv1Read, Dpv1Write, Dpv1AlarmAck, Dpv1Transport,
    LliAbort, LliAck, LliIdle,
    FmsStatus, FmsIdentify, FmsRead, FmsWrite, FmsGetOd, FmsReport, FmsEvent, FmsReject, FmsInitiate,
    Fma7ReadCrl, Fma7InitiateLoad, Fma7Load, Fma7TerminateLoad, Fma7SetValue, Fma7ReadValue, Fma7LsapStatus, Fma7Ident,
    Fma7Initiate,
    // clang-format on
};

/// Two times of eight bytes each, and two status bytes.
constexpr std::size_t kClockValueLength = 18;

enum class Layer : std::uint8_t { Fdl, Dp, MasterToMaster, Dpv1, Lli, Fms, Fma7 };

/// Returns the names that the standards give the services, in the order of the Service enum.
std::span<const std::string_view> serviceNames();
inline std::string_view nameOf(Service service) {
    return serviceNames()[static_cast<std::size_t>(service)];
}
Layer layerOf(Service service);
constexpr bool isDp(Service service) {
    return service >= Service::DataExchange && service <= Service::SetExtPrm;
}

/// What a telegram is in its context. It is small, as millions are kept.
struct Summary {
    static constexpr std::uint8_t kNobody = 0xFF;

    enum Mark : std::uint8_t {
        Request = 1 << 0,
        Reply = 1 << 1,
        Paired = 1 << 2,       ///< a reply, or garbage, right after the request that it answers
        Repeat = 1 << 3,       ///< a request that is sent again, as its answer was missing or damaged
        FirstContact = 1 << 4, ///< its frame count starts afresh
        Routine = 1 << 5,      ///< a token, a GAP poll, an empty poll, or cyclic data that has not changed
        Lost = 1 << 6,         ///< with this telegram it became certain that a station has stopped answering
        AfterHole = 1 << 7,    ///< telegrams before it are missing
    };

    Service service = Service::Unknown; ///< A reply has the service of its request, unless it carries a PDU of its own.
    /// A short acknowledgement, or garbage in the place of an answer, takes both addresses from its request.
    std::uint8_t source = kNobody;
    std::uint8_t destination = kNobody;
    std::uint8_t marks = 0;
    std::uint8_t dataOffset = 0; ///< 0 where it has no data unit
    std::uint8_t code = 0;       ///< the fdl::Status of a reply, the fdl::Function of a request, or the fdl::Defect
};

struct Telegram : Summary {
    std::int64_t number = 0; ///< from 1
    Time time{};
    ByteView raw{};
    /// What earlier telegrams have said about this record. See RecordContext.
    ByteView context{};

    bool has(Mark mark) const { return (marks & mark) != 0; }
    bool isValid() const { return service != Service::Garbage; }
    /// The lone 00 or FF that an adapter hears when a sender lets go of a weakly biased line.
    bool isGlitch() const { return raw.size() == 1 && (raw[0] == 0x00 || raw[0] == 0xFF); }
    fdl::Status status() const { return static_cast<fdl::Status>(code); }
    bool isRefusal() const {
        return has(Reply) &&
               (status() == fdl::Status::RS || status() == fdl::Status::RR || status() == fdl::Status::UE);
    }
    /// Returns the data unit without the SAP bytes.
    ByteView data() const {
        return dataOffset == 0 ? ByteView() : raw.subspan(dataOffset, raw.size() - dataOffset - 2);
    }
    /// Decodes the frame. Returns nothing for garbage.
    std::optional<fdl::Frame> frame() const;
};

} // namespace bw::capture
