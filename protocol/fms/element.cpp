#include "protocol/fms/element.h"

#include "protocol/lli/unconfirmed.h"

#include <algorithm>

namespace bw::fms {
namespace {

using unconfirmed::kLengthFollows;
using unconfirmed::kTagFollows;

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

void appendIdInfo(Bytes& to, int tag, bool constructed, std::size_t length) {
    const int lengthField = static_cast<int>(std::min<std::size_t>(length, kLengthFollows));
    appendNumber(to, (constructed ? kConstructed : 0) | std::min(tag, kTagFollows) << 4 | lengthField, 1);
    appendNumber(to, tag, tag >= kTagFollows ? 1 : 0);
    appendNumber(to, length, lengthField == kLengthFollows ? 1 : 0);
}

void appendElement(Bytes& to, const Element& element) {
    appendIdInfo(to, element.tag, element.constructed,
                 element.constructed ? element.members.size() : element.data.size());
    append(to, element.data);
    for (const Element& member : element.members) {
        appendElement(to, member);
    }
}

std::optional<IdInfo> takeIdInfo(ByteView& bytes) {
    const auto first = takeOctet(bytes);
    if (!first) {
        return std::nullopt;
    }
    const auto tag = (*first >> 4 & 0x07) == kTagFollows ? takeOctet(bytes) : *first >> 4 & 0x07;
    const auto length = (*first & 0x0F) == kLengthFollows ? takeOctet(bytes) : *first & 0x0F;
    if (!tag || !length) {
        return std::nullopt;
    }
    return IdInfo{*tag, (*first & kConstructed) != 0, static_cast<std::size_t>(*length)};
}

// Each level takes an octet, so a telegram cannot nest deeply enough to matter.
std::optional<Element> takeElement(ByteView& bytes) {
    const auto info = takeIdInfo(bytes);
    if (!info || info->length > bytes.size()) {
        return std::nullopt;
    }
    Element element{info->tag, info->constructed};
    if (!info->constructed) {
        element.data = toBytes(bytes.first(info->length));
        bytes = bytes.subspan(info->length);
    }
    while (info->constructed && element.members.size() < info->length) {
        auto member = takeElement(bytes);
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
