#include "protocol/lli/pdu.h"

#include <algorithm>

namespace bw::lli {
namespace {

constexpr std::size_t kLongestDetail = 16;

/// Moves the fields of a context from one table's order to another's.
void reorderContext(std::span<std::uint8_t> context, const Wire& from, const Wire& to) {
    const auto fields = Wire::items(Wire::TypePlace, Wire::IntervalPlace);
    const auto offsetIn = [](const Wire& wire, Wire::Item field) {
        return wire[field] + (wire[field] > wire[Wire::IntervalPlace] ? 3 : 0);
    };
    const Bytes before = toBytes(context);
    for (const Wire::Item field : fields) {
        std::copy_n(before.begin() + offsetIn(from, field), field == Wire::IntervalPlace ? 4 : 1,
                    context.begin() + offsetIn(to, field));
    }
}

Bytes reorderedBody(Header header, ByteView body, const Wire& from, const Wire& to) {
    Bytes bytes = toBytes(body);
    const auto abort = header == Header::Abort ? decodeAbort(body) : std::nullopt;
    const std::size_t start = abort ? 2 : 0;
    if ((header == Header::AssociateRequest || (abort && abort->is(Reason::Context))) &&
        body.size() >= start + Context::kLength) {
        reorderContext(std::span(bytes).subspan(start, Context::kLength), from, to);
    }
    return bytes;
}

} // namespace

Context Context::of(const Entry& entry) {
    const auto ticks = static_cast<std::uint32_t>(ticksOf(entry.controlIntervalMs));
    return {entry.type, entry.scc, entry.rcc, entry.sac, entry.rac, ticks};
}

bool Context::fits(const Context& other) const {
    return type == other.type && intervalTicks == other.intervalTicks && scc <= other.rcc && other.scc <= rcc &&
           sac <= other.rac && other.sac <= rac;
}

ByteView Pdu::userPdu() const {
    if (header == Header::Abort || header == Header::Acknowledgement || header == Header::Idle) {
        return {};
    }
    return ByteView(body).subspan(std::min(body.size(), header == Header::AssociateRequest ? Context::kLength : 0));
}

Bytes encode(const Wire& wire, Header header, ByteView body) {
    Bytes pdu;
    appendNumber(pdu, wire[static_cast<Wire::Item>(header)], wire[Wire::HeaderLength]);
    append(pdu, reorderedBody(header, body, Wire(), wire));
    return pdu;
}

std::optional<Pdu> decodePdu(const Wire& wire, ByteView bytes) {
    const std::size_t length = wire[Wire::HeaderLength];
    for (const Wire::Item item : Wire::items(Wire::AssociateRequest, Wire::Idle)) {
        if (bytes.size() >= length && std::cmp_equal(wire[item], numberOf(bytes.first(length)))) {
            const auto header = static_cast<Header>(item);
            return Pdu{header, reorderedBody(header, bytes.subspan(length), wire, Wire())};
        }
    }
    return std::nullopt;
}

Context contextOnWire(const Wire& wire, ByteView bytes) {
    return *decodeContext(reorderedBody(Header::AssociateRequest, bytes.first(Context::kLength), wire, Wire()));
}

Bytes encode(const Context& context) {
    Bytes bytes;
    for (const int octet : {static_cast<int>(context.type), context.scc, context.rcc, context.sac, context.rac}) {
        appendNumber(bytes, octet, 1);
    }
    appendNumber(bytes, context.intervalTicks, 4);
    return bytes;
}

Bytes encode(const Abort& abort) {
    Bytes body{static_cast<std::uint8_t>(abort.layer), static_cast<std::uint8_t>(abort.reason)};
    append(body, ByteView(abort.detail).first(std::min(abort.detail.size(), kLongestDetail)));
    return body;
}

std::optional<Context> decodeContext(ByteView body) {
    if (body.size() < Context::kLength) {
        return std::nullopt;
    }
    const auto ticks = static_cast<std::uint32_t>(numberOf(body.subspan(5, 4)));
    return Context{static_cast<Type>(body[0]), body[1], body[2], body[3], body[4], ticks};
}

std::optional<Abort> decodeAbort(ByteView body) {
    if (body.size() < 2 || body.size() > 2 + kLongestDetail || body[0] > static_cast<int>(Abort::Layer::Fdl)) {
        return std::nullopt;
    }
    return Abort{static_cast<Abort::Layer>(body[0]), body[1], toBytes(body.subspan(2)), false};
}

} // namespace bw::lli
