#include "protocol/capture/decoder.h"

#include "protocol/dp/master_services.h"
#include "protocol/dp/parameter_sets.h"
#include "protocol/dp/services.h"
#include "protocol/dpv1/pdu.h"
#include "protocol/fdl/parameter_coding.h"
#include "protocol/fma7/pdu.h"
#include "protocol/fms/pdu.h"
#include "protocol/lli/pdu.h"

#include <algorithm>
#include <utility>

namespace bw::capture {
namespace {

using fdl::Frame;
using fdl::Function;

Service after(Service first, int steps) {
    return static_cast<Service>(static_cast<int>(first) + steps);
}

Service fdlServiceOf(Function function) {
    switch (function) {
    case Function::TimeEvent: return Service::TimeEvent;
    case Function::SdaLow:
    case Function::SdaHigh: return Service::Sda;
    case Function::SdnLow:
    case Function::SdnHigh: return Service::Sdn;
    case Function::SrdMulticast:
    case Function::SrdLow:
    case Function::SrdHigh: return Service::Srd;
    case Function::FdlStatus: return Service::FdlStatus;
    case Function::Ident: return Service::Ident;
    case Function::LsapStatus: return Service::LsapStatus;
    }
    return Service::Unknown;
}

/// Identifies a DP service by the SAPs of the slave and the master.
std::optional<Service> dpServiceAt(std::optional<Sap> slave, std::optional<Sap> master) {
    const auto service = dp::serviceAt(slave);
    if (!service || (master && (master != dp::kMasterSap || !slave))) {
        return std::nullopt;
    }
    if (service == dp::Service::SetExtPrm) {
        return master ? std::optional(Service::SetExtPrm) : std::nullopt;
    }
    return slave ? after(Service::SetSlaveAdd, slave->value() - dp::sapOf(dp::Service::SetSlaveAdd)->value())
                 : Service::DataExchange;
}

std::optional<Service> dpv1ServiceOf(std::uint8_t code) {
    switch (static_cast<dpv1::Function>(code & 0x7F)) {
    case dpv1::Function::Idle: return Service::Dpv1Idle;
    case dpv1::Function::DataTransport: return Service::Dpv1Transport;
    case dpv1::Function::Resource:
    case dpv1::Function::Initiate: return Service::Dpv1Initiate;
    case dpv1::Function::Abort: return Service::Dpv1Abort;
    case dpv1::Function::AlarmAck: return Service::Dpv1AlarmAck;
    case dpv1::Function::Read: return Service::Dpv1Read;
    case dpv1::Function::Write: return Service::Dpv1Write;
    }
    return std::nullopt;
}

std::optional<Service> fma7ServiceOf(const lli::Pdu& carrier, const lli::Wire& wire) {
    const auto pdu = fma7::decodePdu(carrier.userPdu(), wire);
    const auto* request = pdu ? std::get_if<fma7::Request>(&*pdu) : nullptr;
    const auto* response = pdu ? std::get_if<fma7::Response>(&*pdu) : nullptr;
    if (!request && !response) {
        return pdu && carrier.header <= lli::Header::AssociateRefusal ? std::optional(Service::Fma7Initiate)
                                                                      : std::nullopt;
    }
    const bool fits = carrier.header == (request ? lli::Header::Request : lli::Header::Response);
    return fits ? std::optional(
                      after(Service::Fma7ReadCrl, static_cast<int>(request ? request->service : response->service)))
                : std::nullopt;
}

/// A PDU gets a name only if header and class agree, as the bus may have other wire values than ours.
std::optional<Service> fmsServiceOf(const lli::Pdu& carrier, const lli::Wire& wire) {
    using lli::Header;
    const auto pdu = fms::decodePdu(carrier.userPdu(), wire);
    const auto where = [](bool fits, Service service) { return fits ? std::optional(service) : std::nullopt; };
    const int tag = pdu ? pdu->service.tag : 0;
    switch (pdu ? pdu->kind : fms::PduClass()) {
    case fms::PduClass::Initiate: return where(carrier.header <= Header::AssociateRefusal, Service::FmsInitiate);
    case fms::PduClass::Reject: return where(carrier.header == Header::Response, Service::FmsReject);
    case fms::PduClass::Unconfirmed:
        return where(carrier.header >= Header::Acknowledged,
                     tag == fms::tag::EventNotification ? Service::FmsEvent : Service::FmsReport);
    case fms::PduClass::Request:
    case fms::PduClass::Response:
    case fms::PduClass::Error:
        return where(tag <= fms::tag::GetOd &&
                         carrier.header == (pdu->kind == fms::PduClass::Request ? Header::Request : Header::Response),
                     after(Service::FmsStatus, std::min<int>(tag, fms::tag::GetOd)));
    }
    return std::nullopt;
}

std::optional<Service> lliServiceOf(const Frame& frame, const lli::Wire& wire) {
    const auto pdu = lli::decodePdu(wire, frame.data);
    if (!pdu) {
        return std::nullopt;
    }
    if (pdu->header == lli::Header::Abort && lli::decodeAbort(pdu->body)) {
        return Service::LliAbort;
    }
    if ((pdu->header == lli::Header::Idle || pdu->header == lli::Header::Acknowledgement) && pdu->body.empty()) {
        return pdu->header == lli::Header::Idle ? Service::LliIdle : Service::LliAck;
    }
    const bool isManagement =
        frame.destinationSap == Sap(lli::kManagementSap) || frame.sourceSap == Sap(lli::kManagementSap);
    return isManagement ? fma7ServiceOf(*pdu, wire) : fmsServiceOf(*pdu, wire);
}

bool isDpv1Sap(std::optional<Sap> ofMaster) {
    return ofMaster == dpv1::kClass1Sap || ofMaster == dpv1::kClass2MasterSap;
}

/// The service of a PDU that a frame carries, by the master's SAP.
std::optional<Service> serviceOfPdu(const Frame& frame, std::optional<Sap> ofMaster, const lli::Wire& wire) {
    if (frame.data.empty()) {
        return std::nullopt;
    }
    if (frame.sourceSap == dp::kMasterToMasterSap && frame.destinationSap == dp::kMasterToMasterSap) {
        return dp::masterServiceOf(frame.data[0])
                   ? std::optional(after(Service::GetMasterDiag,
                                         frame.data[0] - static_cast<int>(dp::MasterService::GetMasterDiag)))
                   : std::nullopt;
    }
    const auto ofDpv1 = isDpv1Sap(ofMaster) ? dpv1ServiceOf(frame.data[0]) : std::nullopt;
    return ofDpv1 ? ofDpv1 : lliServiceOf(frame, wire);
}

/// The broadcasts that have a meaning, other than Global_Control.
std::optional<Service> serviceOfBroadcast(const Frame& frame) {
    constexpr Sap kClockSap(32);
    if (frame.destination != kBroadcast) {
        return std::nullopt;
    }
    if (frame.destinationSap == fdl::kBusBroadcastSap && frame.sourceSap == dp::kMasterSap &&
        fdl::decodeBusBroadcast(frame.data, frame.source)) {
        return Service::BusParameters;
    }
    return frame.destinationSap == kClockSap && frame.data.size() == kClockValueLength
               ? std::optional(Service::ClockValue)
               : std::nullopt;
}

/// Whether garbage looks like a token or a request of this master, and so is not the answer that it waits for. Damage
/// seldom hits more than one byte, so two signs of three decide.
bool seemsToComeFrom(std::uint8_t master, ByteView raw) {
    constexpr auto kSd2 = static_cast<std::uint8_t>(fdl::Kind::Sd2);
    constexpr std::size_t kShortestFrame = 6;
    constexpr std::uint8_t kEnd = 0x16;
    if (raw.size() < kShortestFrame) {
        return raw.size() == 3 && (raw[0] == static_cast<std::uint8_t>(fdl::Kind::Token) || raw[2] == master);
    }
    const bool isSd2 = raw.size() > kShortestFrame && ((raw[0] == kSd2 && raw[3] == kSd2) ||
                                                       (raw[1] == raw[2] && raw[1] + kShortestFrame == raw.size()));
    const ByteView body = raw.subspan(isSd2 ? 4 : 1);
    const bool isToOther = raw.back() == kEnd && (body[0] & 0x7F) != master;
    return std::ranges::count(std::array{(body[1] & 0x7F) == master, (body[2] & 0xC0) == 0x40, isToOther}, true) >= 2;
}

/// Whether data is a PDU of S7 communication: protocol 32, a kind, two zeros, a reference and two lengths that add up.
bool isS7(ByteView data) {
    constexpr std::size_t kHeader = 10;
    constexpr std::size_t kErrorCode = 2; // only in acknowledgements
    if (data.size() < kHeader || data[0] != 0x32 || wordAt(data, 2) != 0) {
        return false;
    }
    const bool isAcknowledgement = data[1] == 2 || data[1] == 3;
    const std::size_t length = kHeader + (isAcknowledgement ? kErrorCode : 0) + wordAt(data, 6) + wordAt(data, 8);
    return (isAcknowledgement || data[1] == 1 || data[1] == 7) && length == data.size();
}

/// Stores `data` in `old`, and returns whether the two were equal.
bool isUnchanged(Bytes& old, ByteView data) {
    // With a predicate it is a plain loop, which beats a call of memcmp on a few bytes.
    if (std::ranges::equal(old, data, std::equal_to())) {
        return true;
    }
    old.assign(data.begin(), data.end());
    return false;
}

} // namespace

Telegram Decoder::next(const Packet& packet, const lli::Wire& wire) {
    if (packet.followsHole) {
        forgetRequest();
    }
    Telegram telegram{{}, ++count_, packet.time, packet.bytes};
    const auto outcome = fdl::decode(packet.bytes);
    const auto* decoded = std::get_if<fdl::Decoded>(&outcome);
    if (!decoded || decoded->length != packet.bytes.size() || packet.hasBadCharacter) {
        const auto* invalid = std::get_if<fdl::Invalid>(&outcome);
        const fdl::Defect ofWhole = packet.hasBadCharacter ? fdl::Defect::Character : fdl::Defect::Unchecked;
        const fdl::Defect otherwise = decoded ? ofWhole : fdl::Defect::Truncated;
        telegram.code = static_cast<std::uint8_t>(invalid ? invalid->defect : otherwise);
        describeGarbage(telegram);
        telegram.marks |= packet.followsHole ? Summary::AfterHole : 0;
        return telegram;
    }
    const Frame& frame = decoded->frame;
    if (!frame.isShortAck()) {
        telegram.source = frame.source.value();
        telegram.destination = frame.destination.value();
        telegram.dataOffset = frame.data.empty() ? 0 : frame.data.data() - packet.bytes.data();
    }
    if (frame.isToken()) {
        telegram.service = Service::Token;
        telegram.marks = Summary::Routine;
        open_.isThere = false;
        lastRequest_.reset();
    } else if (frame.isRequest()) {
        describeRequest(frame, wire, telegram);
    } else {
        describeReply(frame, wire, telegram);
    }
    if (telegram.service == Service::Dpv1Read || telegram.service == Service::Dpv1Write) {
        telegram.context = records_[frame.isRequest() ? telegram.destination : telegram.source].note(telegram);
    }
    if (packet.followsHole) {
        telegram.marks |= Summary::AfterHole;
    }
    damagedRequest_.clear();
    return telegram;
}

void Decoder::forgetRequest() {
    open_.isThere = false;
    lastRequest_.reset();
    damagedRequest_.clear();
}

void Decoder::describeGarbage(Telegram& telegram) {
    telegram.service = Service::Garbage;
    if (telegram.isGlitch()) {
        return;
    }
    if (std::exchange(open_.isThere, false) && !seemsToComeFrom(open_.source, telegram.raw)) {
        telegram.marks = Summary::Paired;
        telegram.source = open_.destination;
        telegram.destination = open_.source;
    }
    damagedRequest_.assign(telegram.raw.begin(), telegram.raw.end());
}

bool Decoder::isRepeat(const Frame& frame, ByteView raw) const {
    const fdl::FrameCount count = frame.control.frameCount();
    if (count != fdl::FrameCount::Even && count != fdl::FrameCount::Odd) {
        return false;
    }
    if (lastRequest_ == RequestHead{frame.source, frame.destination, frame.control.bits}) {
        return true;
    }
    // The garbage just before this request may be its first try. Requests to different stations differ in at least two
    // bytes.
    int differences = damagedRequest_.size() == raw.size() ? 0 : 2;
    for (std::size_t index = 0; index < raw.size() && differences < 2; ++index) {
        differences += raw[index] != damagedRequest_[index] ? 1 : 0;
    }
    return differences < 2;
}

void Decoder::describeRequest(const Frame& frame, const lli::Wire& wire, Telegram& telegram) {
    const Function function = frame.control.function();
    Partner& partner = partners_[telegram.destination];
    if (open_.isThere && open_.service == Service::FdlStatus) {
        partners_[open_.destination].answersStatus = false;
    }
    telegram.code = static_cast<std::uint8_t>(function);
    telegram.service = fdlServiceOf(function);
    bool isRoutine = telegram.service == Service::FdlStatus;
    const auto ofDp = dpServiceAt(frame.destinationSap, frame.sourceSap);
    // PPI, the protocol of the S7-200, uses the default SAP as Data_Exchange does, and fetches its answers with polls.
    partner.speaksPpi = isS7(frame.data) || (partner.speaksPpi && frame.data.empty());
    if (partner.speaksPpi && ofDp == Service::DataExchange) {
        telegram.service = Service::S7;
    } else if (ofDp && (ofDp == Service::GlobalControl ? isSdn(function)
                                                       : (isSrd(function) || function == Function::SrdMulticast))) {
        telegram.service = *ofDp;
        isRoutine = (ofDp == Service::DataExchange && isUnchanged(partner.outputs, frame.data)) ||
                    (ofDp == Service::GlobalControl && isUnchanged(control_, frame.data));
    } else if (const auto broadcast = serviceOfBroadcast(frame)) {
        telegram.service = *broadcast;
    } else if (const auto carried = serviceOfPdu(frame, frame.sourceSap, wire)) {
        telegram.service = partner.pending = *carried;
        isRoutine = carried == Service::LliIdle;
    } else if (isSrd(function) && frame.data.empty()) {
        const Layer layer = layerOf(partner.pending);
        const bool asksAfterIt = (layer == Layer::Dpv1 && isDpv1Sap(frame.sourceSap)) ||
                                 (layer == Layer::MasterToMaster && frame.sourceSap == dp::kMasterToMasterSap);
        telegram.service = asksAfterIt ? partner.pending : Service::Srd;
        isRoutine = true;
    }
    const bool repeats = isRepeat(frame, telegram.raw);
    const bool isFirst = frame.control.frameCount() == fdl::FrameCount::First && (isSrd(function) || isSda(function));
    telegram.marks = Summary::Request | (repeats ? Summary::Repeat : 0) | (isFirst ? Summary::FirstContact : 0) |
                     (isRoutine && !repeats && !isFirst ? Summary::Routine : 0);
    lastRequest_ = {frame.source, frame.destination, frame.control.bits};
    // A Siemens master fills its idle time with status requests to itself.
    open_ = {frame.expectsReply() && frame.destination != frame.source, telegram.has(Summary::Routine),
             telegram.service, frame.source.value(), frame.destination.value()};
}

void Decoder::describeReply(const Frame& frame, const lli::Wire& wire, Telegram& telegram) {
    // A publisher of DP-V2 answers to all, so that other slaves can read its inputs.
    const bool isPaired =
        std::exchange(open_.isThere, false) &&
        (frame.isShortAck() || (open_.destination == telegram.source &&
                                (open_.source == telegram.destination || frame.destination == kBroadcast)));
    telegram.marks = Summary::Reply | (isPaired ? Summary::Paired : 0);
    telegram.code = static_cast<std::uint8_t>(frame.isShortAck() ? fdl::Status::NR : frame.control.status());
    if (isPaired) {
        telegram.service = open_.service;
        telegram.source = open_.destination;
        if (frame.isShortAck()) {
            telegram.destination = open_.source;
        }
    } else if (!frame.data.empty()) {
        telegram.service = dpServiceAt(frame.sourceSap, frame.destinationSap).value_or(Service::Unknown);
    }
    if (telegram.source == Summary::kNobody) {
        return;
    }
    Partner& partner = partners_[telegram.source];
    bool isRoutine = isPaired && frame.data.empty() && open_.isRoutine;
    if (telegram.service == Service::DataExchange) {
        isRoutine = isUnchanged(partner.inputs, frame.data) && telegram.status() != fdl::Status::DH;
    } else if (telegram.service == Service::FdlStatus) {
        isRoutine = std::exchange(partner.answersStatus, true) != false;
    } else if (const auto carried = layerOf(telegram.service) == Layer::Dp
                                        ? std::nullopt
                                        : serviceOfPdu(frame, frame.destinationSap, wire)) {
        telegram.service = *carried;
        isRoutine = carried == Service::LliIdle;
    }
    telegram.marks |= isRoutine && !telegram.isRefusal() ? Summary::Routine : 0;
}

} // namespace bw::capture
