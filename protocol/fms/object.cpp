#include "protocol/fms/object.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace bw::fms {
namespace {

enum ObjectCode : std::uint8_t { HeaderCode = 1, TypeCode = 5, StructureCode = 6 };

constexpr std::uint32_t kNoAddress = 0xFFFF'FFFF;
constexpr std::size_t kAddressLength = 4;

/// Numbers, each with its length, one after another.
Bytes packed(std::initializer_list<std::pair<std::int64_t, int>> numbers) {
    Bytes bytes;
    for (const auto& [number, length] : numbers) {
        appendNumber(bytes, number, length);
    }
    return bytes;
}

Bytes packed(const Protection& protection, const lli::Wire& wire) {
    const int rights = protection.all << wire[lli::Wire::RightsOfAll] |
                       protection.forGroups << wire[lli::Wire::RightsOfGroups] |
                       protection.forPassword << wire[lli::Wire::RightsOfPassword];
    return packed({{protection.password, 1}, {protection.groups, 1}, {rights, 2}});
}

/// Reads packed fields. Past the end it gives zeros, and remembers that it has.
class Unpacker {
public:
    explicit Unpacker(ByteView bytes) : left_(bytes) {}

    ByteView take(std::size_t length) {
        cutShort_ = cutShort_ || length > left_.size();
        const ByteView taken = left_.first(std::min(length, left_.size()));
        left_ = left_.subspan(taken.size());
        return taken;
    }
    int number(std::size_t length) { return static_cast<int>(numberOf(take(length))); }
    /// A type that a vendor has added is shown as its octets.
    Component component() {
        const int type = number(2);
        const bool known = type >= 1 && type < kFirstFreeIndex;
        return {known ? static_cast<DataType>(type) : DataType::OctetString, number(1)};
    }
    Protection protection(const lli::Wire& wire) {
        const int password = number(1);
        const int groups = number(1);
        const int rights = number(2);
        return {rights >> wire[lli::Wire::RightsOfAll] & AllRights,
                rights >> wire[lli::Wire::RightsOfGroups] & AllRights,
                rights >> wire[lli::Wire::RightsOfPassword] & AllRights, groups, password};
    }
    /// Reads a name that is padded with blanks. If its length is unknown, it is taken to be followed by `after` octets.
    std::string name(std::optional<int> length, std::size_t after) {
        const ByteView bytes = take(length.value_or(left_.size() - std::min(left_.size(), after)));
        std::string text(bytes.begin(), bytes.end());
        return text.erase(text.find_last_not_of(std::string_view(" \0", 2)) + 1);
    }
    bool cutShort() const { return cutShort_; }

private:
    ByteView left_;
    bool cutShort_ = false;
};

} // namespace

std::optional<int> fixedLength(DataType type) {
    constexpr std::array kLengths{1, 1, 2, 4, 1, 2, 4, 4, 0, 0, 7, 0, 0, 0};
    const int length = kLengths.at(static_cast<std::size_t>(type) - 1);
    return length == 0 ? std::nullopt : std::optional(length);
}

int lengthOf(const Layout& layout) {
    return std::accumulate(layout.begin(), layout.end(), 0,
                           [](int sum, const Component& component) { return sum + component.length; });
}

int Protection::rightsOf(int clientPassword, int clientGroups) const {
    return all | ((groups & clientGroups) != 0 ? forGroups : NoRights) |
           (password != 0 && password == clientPassword ? forPassword : NoRights);
}

Layout Object::layout(int subindex) const {
    if (!hasValue(kind)) {
        return {};
    }
    Layout whole =
        kind == Kind::Record ? fields : Layout(kind == Kind::Array ? std::clamp(count, 0, kMostElements) : 1, element);
    if (subindex == 0) {
        return whole;
    }
    const bool hasElements = kind == Kind::Array || kind == Kind::Record;
    return hasElements && subindex > 0 && subindex <= std::ssize(whole) ? Layout{whole[subindex - 1]} : Layout();
}

Bytes describe(const DirectoryHeader& header) {
    Bytes bytes = packed({{0, 2}, {HeaderCode, 1}, {0, 1}, {header.nameLength, 1}, {header.protection ? 0xFF : 0, 1}});
    append(bytes, packed({{header.version, 2}, {kNoAddress, 4}, {header.types, 2}, {kNoAddress, 4}}));
    append(bytes, packed({{header.firstObject, 2}, {header.objects, 2}, {kNoAddress, 4}}));
    for (int unused = 0; unused < 2; ++unused) { // variable lists and program invocations
        append(bytes, packed({{0, 2}, {0, 2}, {kNoAddress, 4}}));
    }
    return bytes;
}

Bytes describe(DataType type, bool longForm) {
    constexpr std::array<std::string_view, 14> kSymbols{
        "Boolean",    "Integer8",    "Integer16",       "Integer32",      "Unsigned8",
        "Unsigned16", "Unsigned32",  "Floating Point",  "Visible String", "Octet String",
        "Date",       "Time of Day", "Time Difference", "Bit String"};
    const std::string_view symbol = longForm ? kSymbols.at(static_cast<std::size_t>(type) - 1) : "";
    Bytes bytes = packed({{static_cast<int>(type), 2}, {TypeCode, 1}, {std::ssize(symbol), longForm ? 1 : 0}});
    append(bytes, Bytes(symbol.begin(), symbol.end()));
    return bytes;
}

Bytes describe(int index, const Layout& structure) {
    Bytes bytes = packed({{index, 2}, {StructureCode, 1}, {std::ssize(structure), 1}});
    for (const Component& field : structure) {
        append(bytes, packed({{static_cast<int>(field.type), 2}, {field.length, 1}}));
    }
    return bytes;
}

Bytes describe(const Object& object, int structure, bool longForm, const lli::Wire& wire) {
    const auto when = [](bool present, int length) { return present ? length : 0; };
    const bool isRecord = object.kind == Kind::Record;
    Bytes bytes = packed({{object.index, 2},
                          {static_cast<int>(object.kind), 1},
                          {isRecord ? structure : static_cast<int>(object.element.type), 2},
                          {object.element.length, when(!isRecord, 1)},
                          {object.count, when(object.kind == Kind::Array, 1)}});
    if (longForm) {
        const bool isEvent = object.kind == Kind::Event;
        append(bytes, packed(object.protection, wire));
        append(bytes, packed({{0xFF, when(isEvent, 1)}, {kNoAddress, when(!isEvent && !isRecord, 4)}})); // enabled
        append(bytes, Bytes(object.name.begin(), object.name.end()));
        append(bytes, packed({{0, 1}, {kNoAddress, when(isRecord, 4)}})); // an empty extension
    }
    return bytes;
}

std::optional<int> Descriptions::add(ByteView description, bool longForm) {
    Unpacker fields(description);
    const int index = fields.number(2);
    const int code = fields.number(1);
    Object object{.index = index, .kind = static_cast<Kind>(code)};
    const bool isRecord = object.kind == Kind::Record;
    if (code == HeaderCode) {
        fields.take(1);
        const int length = fields.number(1);
        nameLength_ = length <= kLongestName ? std::optional(length) : std::nullopt;
    } else if (object.kind == Kind::Domain || object.kind == Kind::Program || object.kind == Kind::List) {
        // Only a domain's layout is known: size, rights, address, two states and a counter come before its name.
        constexpr std::size_t kBeforeName = 13;
        if (object.kind == Kind::Domain && longForm &&
            description.size() >= 3 + kBeforeName + nameLength_.value_or(0)) {
            fields.take(2);
            object.protection = fields.protection(wire_);
            fields.take(kAddressLength + 3);
            object.name = fields.name(nameLength_, 1);
        }
        objects_[index] = {object, 0};
    } else if (code == StructureCode) {
        Layout& layout = structures_[index] = Layout(fields.number(1));
        std::ranges::generate(layout, [&] { return fields.component(); });
    } else if (isRecord || object.kind == Kind::Event || object.kind == Kind::Simple || object.kind == Kind::Array) {
        const int structure = isRecord ? fields.number(2) : 0;
        object.element = isRecord ? Component() : fields.component();
        object.count = object.kind == Kind::Array ? fields.number(1) : 1;
        if (longForm) {
            object.protection = fields.protection(wire_);
            const std::size_t beforeName = object.kind == Kind::Event ? 1 : kAddressLength;
            fields.take(isRecord ? 0 : beforeName);
            object.name = fields.name(nameLength_, isRecord ? 1 + kAddressLength : 1);
        }
        objects_[index] = {object, structure};
    }
    return fields.cutShort() ? std::nullopt : std::optional(index);
}

std::vector<int> Descriptions::missing() const {
    std::vector<int> indices;
    for (const auto& [index, entry] : objects_) {
        if (entry.first.kind == Kind::Record && !structures_.contains(entry.second)) {
            indices.push_back(entry.second);
        }
    }
    return indices;
}

std::vector<Object> Descriptions::objects() const {
    std::vector<Object> all;
    for (const auto& [index, entry] : objects_) {
        all.push_back(entry.first);
        if (const auto structure = structures_.find(entry.second); structure != structures_.end()) {
            all.back().fields = structure->second;
        }
    }
    return all;
}

} // namespace bw::fms
