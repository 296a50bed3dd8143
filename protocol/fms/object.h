#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/wire.h"

#include <map>

namespace bw::fms {

/// The standard data types. Each value is the type's index in every object directory.
enum class DataType : std::uint8_t {
    Boolean = 1,
    Int8,
    Int16,
    Int32,
    UInt8,
    UInt16,
    UInt32,
    Float,
    VisibleString,
    OctetString,
    Date,
    TimeOfDay,
    TimeDifference,
    BitString,
};

constexpr int kFirstFreeIndex = static_cast<int>(DataType::BitString) + 1;
constexpr int kLastIndex = 0xFFFF;
constexpr int kLongestName = 32;
constexpr int kMostElements = 255;
constexpr int kLongestElement = 255;

/// Returns the size of a type in octets, or nothing if its size varies.
std::optional<int> fixedLength(DataType type);

/// One element of an object.
struct Component {
    DataType type = DataType::UInt16;
    int length = 2;
    std::string name{}; ///< The name of a record's field. GetOD does not transfer it.

    bool operator==(const Component&) const = default;
};
using Layout = std::vector<Component>;

int lengthOf(const Layout& layout);

/// The kinds of object. Each value is the FMS object code. Domains, programs and lists are only listed, never served.
enum class Kind : std::uint8_t { Domain = 2, Program = 3, Event = 4, Simple = 7, Array = 8, Record = 9, List = 10 };

constexpr bool hasValue(Kind kind) {
    return kind >= Kind::Event && kind <= Kind::Record;
}

enum Rights : std::uint8_t { NoRights = 0, MayRead = 1, MayWrite = 2, AllRights = 3 };

/// The access rights of an object. A client has the rights in `all`, plus `forPassword` if its password matches, plus
/// `forGroups` if it shares a group.
struct Protection {
    int all = AllRights;
    int forGroups = NoRights;
    int forPassword = NoRights;
    int groups = 0; ///< group 1 is the lowest bit
    int password = 0;

    int rightsOf(int clientPassword, int clientGroups) const;

    bool operator==(const Protection&) const = default;
};

/// The description of an object.
struct Object {
    int index = 0;
    std::string name{};
    Kind kind = Kind::Simple;
    Component element{}; ///< The element type. A record uses `fields` instead.
    int count = 1;       ///< The number of elements of an array.
    Layout fields{};     ///< The fields of a record.
    Protection protection{};
    int vfd = 0; ///< The virtual field device that it belongs to.

    /// Returns the layout of the whole object, or of the element at `subindex`. Empty if there is no such element.
    Layout layout(int subindex = 0) const;

    bool operator==(const Object&) const = default;
};

/// What a directory says of itself, at index 0.
struct DirectoryHeader {
    int nameLength = 0;
    bool protection = false;
    int version = 0;
    int types = 0; ///< how many indices, from 1, describe types
    int firstObject = 0;
    int objects = 0; ///< how many indices, from `firstObject`
};

// These functions pack the descriptions that GetOD carries. The order of fields is unconfirmed, except for records. The
// short form lacks rights, address and name. Texts are sent as they are.
Bytes describe(const DirectoryHeader& header);
Bytes describe(DataType type, bool longForm);
Bytes describe(int index, const Layout& structure);
/// `structure` is the index at which a record's fields are described.
Bytes describe(const Object& object, int structure, bool longForm, const lli::Wire& wire = {});

/// Rebuilds objects from the packed descriptions of GetOD, which may come in any order.
class Descriptions {
public:
    explicit Descriptions(const lli::Wire& wire = {}) : wire_(wire) {}

    /// Adds a description and returns its index, or nothing if it is malformed. Without the directory's header, which
    /// must come first, an object is taken to have no extension and one local address.
    std::optional<int> add(ByteView description, bool longForm);

    /// The structures that records refer to, and that have not been added.
    std::vector<int> missing() const;
    std::vector<Object> objects() const;

private:
    std::map<int, std::pair<Object, int>> objects_; ///< each with the index of its type
    std::map<int, Layout> structures_;
    std::optional<int> nameLength_;
    lli::Wire wire_;
};

} // namespace bw::fms
