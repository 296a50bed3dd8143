#include "protocol/lli/pdu.h"

namespace bw::lli {
namespace {

constexpr std::size_t kLongestDetail = 16;

} // namespace

Context Context::of(const Entry& entry) {
    const auto ticks = static_cast<std::uint32_t>(ticksOf(entry.controlIntervalMs));
    return {entry.type, entry.scc, entry.rcc, entry.sac, entry.rac, ticks};
}

bool Context::fits(const Context& other) const {
    return type == other.type && intervalTicks == other.intervalTicks && scc <= other.rcc && other.scc <= rcc &&
           sac <= other.rac && other.sac <= rac;
}

Bytes encode(Header header, ByteView body) {
    Bytes pdu{static_cast<std::uint8_t>(header)};
    append(pdu, body);
    return pdu;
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
