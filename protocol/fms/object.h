#pragma once

#include "protocol/base/bytes.h"

#include <map>

namespace bw::fms {

/// By their indices in every directory.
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

/// The octets of a type that has only one length.
std::optional<int> fixedLength(DataType type);

/// One element of an object.
struct Component {
    DataType type = DataType::UInt16;
    int length = 2;
    std::string name{}; ///< of a record's field; the directory on the bus has no place for it

    bool operator==(const Component&) const = default;
};
using Layout = std::vector<Component>;

int lengthOf(const Layout& layout);

/// By their object codes.
enum class Kind : std::uint8_t { Event = 4, Simple = 7, Array = 8, Record = 9 };

enum Rights : std::uint8_t { NoRights = 0, MayRead = 1, MayWrite = 2, AllRights = 3 };

/// Who may do what. A client has the rights of all, and those of the password and of any group that it shares.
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
    Component element{}; ///< unless it is a record
    int count = 1;       ///< of an array
    Layout fields{};     ///< of a record
    Protection protection{};

    /// Of the whole, or with a subindex of that element. Empty if there is no such element.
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

// The packed descriptions that GetOD carries. Their order of fields is unconfirmed, but for the record's.
// The short form lacks rights, address and name. Texts are sent as they are.
Bytes describe(const DirectoryHeader& header);
Bytes describe(DataType type, bool longForm);
Bytes describe(int index, const Layout& structure);
/// `structure` is the index at which a record's fields are described.
Bytes describe(const Object& object, int structure, bool longForm);

/// Puts descriptions together again, in any order.
class Descriptions {
public:
    /// Returns its index, or nothing if it is malformed. Domains and the like are passed over.
    std::optional<int> add(ByteView description, bool longForm);

    /// The structures that records refer to, and that have not been added.
    std::vector<int> missing() const;
    std::vector<Object> objects() const;

private:
    std::map<int, std::pair<Object, int>> objects_; ///< each with the index of its type
    std::map<int, Layout> structures_;
};

} // namespace bw::fms
