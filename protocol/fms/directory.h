#pragma once

#include "protocol/fms/object.h"
#include "protocol/fms/services.h"

#include <expected>

namespace bw::fms {

/// A station's objects with their values, and the checks that a server makes before it lets a client at them.
class Directory {
public:
    struct Item {
        Object object;
        Bytes value;

        bool operator==(const Item&) const = default;
    };
    /// So many elements from the first, which counts from 0.
    struct Slice {
        int first = 0;
        int count = 0;
    };
    template <class T>
    using Answer = std::expected<T, ServiceError>;

    Directory() = default;
    /// A value is filled up or cut to its object's length. Of two with one index, the first counts.
    explicit Directory(std::vector<Item> items);

    const std::map<int, Item>& items() const { return items_; }
    const Item* find(int index) const;
    /// Whether any object is closed to somebody.
    bool isProtected() const;

    /// Without a `client` it is the station itself, which may do anything.
    Answer<Bytes> read(Variable variable, const Credentials* client = nullptr) const;
    Answer<void> write(Variable variable, ByteView data, const Credentials* client = nullptr);
    Answer<Bytes> read(int index, Slice slice, const Credentials* client) const;
    Answer<void> write(int index, Slice slice, ByteView data, const Credentials* client);

    /// As many descriptions as make a PDU of at most `room` octets.
    Answer<OdResponse> describe(const OdRequest& request, std::size_t room) const;

private:
    Answer<Slice> sliceOf(Variable variable) const;
    /// Offset and length in the value.
    Answer<std::pair<int, int>> locate(int index, Slice slice, const Credentials* client, Rights needed) const;
    std::optional<int> firstDescribed(int from) const;
    Bytes descriptionAt(int index, bool longForm) const;

    std::map<int, Item> items_;
    std::map<int, int> records_;    ///< by the index of their structure
    std::map<int, int> structures_; ///< by the index of their record
    int nameLength_ = 0;
};

} // namespace bw::fms
