#include "protocol/fdl/frame.h"

#include <numeric>

namespace bw::fdl {
namespace {

using Outcome = std::variant<Incomplete, Invalid, Decoded>;

constexpr std::uint8_t kEndDelimiter = 0x16;
constexpr std::uint8_t kExtended = 0x80; // in an address or an extension: an extension follows
constexpr std::uint8_t kSegment = 0x40;  // in an extension: a segment, not a SAP
constexpr std::size_t kAddressing = 3;   // DA, SA, FC
constexpr std::size_t kSd3DataUnit = 8;

std::uint8_t checksum(ByteView body) {
    return static_cast<std::uint8_t>(std::accumulate(body.begin(), body.end(), 0U));
}

bool takeExtensions(std::uint8_t address, ByteView& data, std::optional<std::uint8_t>& segment,
                    std::optional<Sap>& sap) {
    for (std::uint8_t last = address; (last & kExtended) != 0; data = data.subspan(1)) {
        if (data.empty()) {
            return false;
        }
        last = data.front();
        if ((last & kSegment) != 0) {
            segment = static_cast<std::uint8_t>(last & 0x3F);
        } else {
            sap = Sap(last);
        }
    }
    return true;
}

std::uint8_t putExtensions(Address address, std::optional<std::uint8_t> segment, std::optional<Sap> sap, Bytes& unit) {
    if (segment) {
        unit.push_back(static_cast<std::uint8_t>(*segment | kSegment | (sap ? kExtended : 0)));
    }
    if (sap) {
        unit.push_back(sap->value());
    }
    return static_cast<std::uint8_t>(address.value() | (segment || sap ? kExtended : 0));
}

/// The part that SD1, SD2 and SD3 have in common: DA SA FC DU FCS ED, after `header` characters.
Outcome decodeBody(ByteView bytes, std::size_t header, std::size_t bodyLength) {
    const std::size_t length = header + bodyLength + 2;
    if (bytes.size() < length) {
        return Incomplete{length - bytes.size()};
    }
    if (bytes[length - 1] != kEndDelimiter) {
        return Invalid{Defect::EndDelimiter, 1};
    }
    const auto body = bytes.subspan(header, bodyLength);
    if (bytes[length - 2] != checksum(body)) {
        // Only SD2 has a header that vouches for its length; the others may be stray bytes before a good frame.
        return Invalid{Defect::Checksum, header > 1 ? length : 1};
    }
    Frame frame{.kind = static_cast<Kind>(bytes[0]),
                .destination = Address(body[0]),
                .source = Address(body[1]),
                .control = {body[2]},
                .data = body.subspan(kAddressing)};
    if (frame.source == kBroadcast ||
        !takeExtensions(body[0], frame.data, frame.destinationSegment, frame.destinationSap) ||
        !takeExtensions(body[1], frame.data, frame.sourceSegment, frame.sourceSap)) {
        return Invalid{Defect::Addresses, length};
    }
    return Decoded{frame, length};
}

Outcome decodeSd2(ByteView bytes) {
    const std::size_t size = bytes.size();
    // EN 50170 requires at least one data byte in SD2, but some masters send an empty data unit this way.
    if ((size > 1 && (bytes[1] < kAddressing || bytes[1] > kAddressing + kMaxDataUnit)) ||
        (size > 2 && bytes[2] != bytes[1]) || (size > 3 && bytes[3] != bytes[0])) {
        return Invalid{Defect::Length, 1};
    }
    return size < 2 ? Incomplete{kMaxFrameLength - size} : decodeBody(bytes, 4, bytes[1]);
}

Outcome decodeToken(ByteView bytes) {
    if (bytes.size() < 3) {
        return Incomplete{3 - bytes.size()};
    }
    if (bytes[1] >= kBroadcast.value() || bytes[2] >= kBroadcast.value()) {
        return Invalid{Defect::Addresses, 1};
    }
    return Decoded{Frame::token(Address(bytes[2]), Address(bytes[1])), 3};
}

} // namespace

bool Frame::expectsReply() const {
    const auto function = control.function();
    return isRequest() && destination != kBroadcast && !isSdn(function) && function != Function::TimeEvent;
}

Outcome decode(ByteView bytes) {
    if (bytes.empty()) {
        return Incomplete{kMaxFrameLength};
    }
    switch (static_cast<Kind>(bytes[0])) {
    case Kind::Sd1: return decodeBody(bytes, 1, kAddressing);
    case Kind::Sd2: return decodeSd2(bytes);
    case Kind::Sd3: return decodeBody(bytes, 1, kAddressing + kSd3DataUnit);
    case Kind::Token: return decodeToken(bytes);
    case Kind::ShortAck: return Decoded{Frame::shortAck(), 1};
    }
    return Invalid{Defect::StartDelimiter, 1};
}

Bytes encode(const Frame& frame) {
    const auto delimiter = [](Kind kind) { return static_cast<std::uint8_t>(kind); };
    if (frame.isShortAck()) {
        return {delimiter(Kind::ShortAck)};
    }
    if (frame.isToken()) {
        return {delimiter(Kind::Token), frame.destination.value(), frame.source.value()};
    }

    Bytes body{0, 0, frame.control.bits};
    body[0] = putExtensions(frame.destination, frame.destinationSegment, frame.destinationSap, body);
    body[1] = putExtensions(frame.source, frame.sourceSegment, frame.sourceSap, body);
    append(body, frame.data);

    const auto length = static_cast<std::uint8_t>(body.size());
    Bytes bytes;
    if (length == kAddressing) {
        bytes = {delimiter(Kind::Sd1)};
    } else if (length == kAddressing + kSd3DataUnit && frame.kind == Kind::Sd3) {
        bytes = {delimiter(Kind::Sd3)};
    } else {
        bytes = {delimiter(Kind::Sd2), length, length, delimiter(Kind::Sd2)};
    }
    append(bytes, body);
    bytes.push_back(checksum(body));
    bytes.push_back(kEndDelimiter);
    return bytes;
}

} // namespace bw::fdl
