#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/wire.h"

namespace bw::fms {

/// A value in the encoding that FMS and FMA7 share: an ID-Info, and then either octets or further elements.
struct Element {
    int tag = 0;
    bool constructed = false;
    Bytes data{};
    std::vector<Element> members{};

    static Element octets(int tag, ByteView data = {}) { return {tag, false, toBytes(data)}; }
    static Element number(int tag, std::int64_t value, int length);
    static Element boolean(int tag, bool value) { return number(tag, value ? 0xFF : 0x00, 1); }
    static Element text(int tag, std::string_view text) { return {tag, false, Bytes(text.begin(), text.end())}; }
    static Element sequence(int tag, std::vector<Element> members) { return {tag, true, {}, std::move(members)}; }

    bool operator==(const Element&) const = default;
};

/// Writes an ID-Info. The length of a constructed element counts members, not octets.
void appendIdInfo(Bytes& to, int tag, bool constructed, std::size_t length, const lli::Wire& wire = {});
void appendElement(Bytes& to, const Element& element, const lli::Wire& wire = {});

struct IdInfo {
    int tag = 0;
    bool constructed = false;
    std::size_t length = 0;
};

/// Each `take` function removes its part from the front of `bytes`. It returns nothing if the part is incomplete.
std::optional<IdInfo> takeIdInfo(ByteView& bytes, const lli::Wire& wire = {});
std::optional<Element> takeElement(ByteView& bytes, const lli::Wire& wire = {});

/// Reads the members of a sequence in their order. The first fault sticks, so a decoder checks once, at the end.
class Members {
public:
    explicit Members(const Element& sequence) : left_(sequence.members), valid_(sequence.constructed) {}

    bool has(int tag) const { return !left_.empty() && left_.front().tag == tag; }
    const Element& take(int tag);
    Bytes octets(int tag, std::optional<std::size_t> length = std::nullopt);
    int number(int tag, std::size_t length) { return static_cast<int>(numberOf(octets(tag, length))); }
    std::string text(int tag);

    /// Returns `value` if every member was as expected and none is left over.
    template <class T>
    std::optional<T> finish(T value) const {
        return valid_ && left_.empty() ? std::optional(std::move(value)) : std::nullopt;
    }

private:
    std::span<const Element> left_;
    bool valid_;
};

} // namespace bw::fms
