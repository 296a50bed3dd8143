#include "protocol/fms/element.h"

#include <algorithm>

namespace bw::fms {
namespace {

/// In an ID-Info, it means that the length follows in an octet of its own.
constexpr int kLengthFollows = 15;

constexpr int kConstructed = 0x80;

std::optional<int> takeOctet(ByteView& bytes) {
    if (bytes.empty()) {
        return std::nullopt;
    }
    const int octet = bytes.front();
    bytes = bytes.subspan(1);
    return octet;
}

} // namespace

Element Element::number(int tag, std::int64_t value, int length) {
    Element element{tag};
    appendNumber(element.data, value, length);
    return element;
}

void appendIdInfo(Bytes& to, int tag, bool constructed, std::size_t length, const lli::Wire& wire) {
    const int escape = wire[lli::Wire::TagEscape];
    const int lengthField = static_cast<int>(std::min<std::size_t>(length, kLengthFollows));
    const bool isTagFirst = wire[lli::Wire::TagBeforeLength] != 0;
    appendNumber(to, (constructed ? kConstructed : 0) | std::min(tag, escape) << 4 | lengthField, 1);
    appendNumber(to, tag, tag >= escape && isTagFirst ? 1 : 0);
    appendNumber(to, length, lengthField == kLengthFollows ? 1 : 0);
    appendNumber(to, tag, tag >= escape && !isTagFirst ? 1 : 0);
}

void appendElement(Bytes& to, const Element& element, const lli::Wire& wire) {
    appendIdInfo(to, element.tag, element.constructed,
                 element.constructed ? element.members.size() : element.data.size(), wire);
    append(to, element.data);
    for (const Element& member : element.members) {
        appendElement(to, member, wire);
    }
}

std::optional<IdInfo> takeIdInfo(ByteView& bytes, const lli::Wire& wire) {
    const auto first = takeOctet(bytes);
    if (!first) {
        return std::nullopt;
    }
    std::optional tag = *first >> 4 & 0x07;
    const bool tagFollows = tag == wire[lli::Wire::TagEscape];
    const bool isTagFirst = wire[lli::Wire::TagBeforeLength] != 0;
    tag = tagFollows && isTagFirst ? takeOctet(bytes) : tag;
    const auto length = (*first & 0x0F) == kLengthFollows ? takeOctet(bytes) : *first & 0x0F;
    tag = tagFollows && !isTagFirst ? takeOctet(bytes) : tag;
    if (!tag || !length) {
        return std::nullopt;
    }
    return IdInfo{*tag, (*first & kConstructed) != 0, static_cast<std::size_t>(*length)};
}

// Each level takes an octet, so a telegram cannot nest deeply enough to matter.
std::optional<Element> takeElement(ByteView& bytes, const lli::Wire& wire) {
    const auto info = takeIdInfo(bytes, wire);
    if (!info || info->length > bytes.size()) {
        return std::nullopt;
    }
    Element element{info->tag, info->constructed};
    if (!info->constructed) {
        element.data = toBytes(bytes.first(info->length));
        bytes = bytes.subspan(info->length);
    }
    while (info->constructed && element.members.size() < info->length) {
        auto member = takeElement(bytes, wire);
        if (!member) {
            return std::nullopt;
        }
        element.members.push_back(std::move(*member));
    }
    return element;
}

const Element& Members::take(int tag) {
    static const Element none;
    if (!has(tag)) {
        valid_ = false;
        return none;
    }
    const Element& member = left_.front();
    left_ = left_.subspan(1);
    return member;
}

Bytes Members::octets(int tag, std::optional<std::size_t> length) {
    const Element& member = take(tag);
    if (member.constructed || (length && member.data.size() != length)) {
        valid_ = false;
        return {};
    }
    return member.data;
}

std::string Members::text(int tag) {
    const Bytes bytes = octets(tag);
    return {bytes.begin(), bytes.end()};
}

} // namespace bw::fms
