#pragma once

#include "protocol/fms/object.h"
#include "protocol/fms/services.h"

#include <expected>

namespace bw::fms {

/// A station's object directory with the objects' values. It checks each access by a client.
class Directory {
public:
    struct Item {
        Object object;
        Bytes value;

        bool operator==(const Item&) const = default;
    };
    /// A range of an object's elements. `first` counts from 0.
    struct Slice {
        int first = 0;
        int count = 0;
    };
    template <class T>
    using Answer = std::expected<T, ServiceError>;

    Directory() = default;
    /// Each value is padded or cut to its object's length. If two items have the same index, the first counts.
    explicit Directory(std::vector<Item> items);

    const std::map<int, Item>& items() const { return items_; }
    const Item* find(int index) const;
    /// Blanks at the end of a name do not count.
    std::optional<int> indexOf(std::string_view name) const;
    /// Whether any object has restricted access rights.
    bool isProtected() const;

    /// Read or write a variable. A null `client` means the station itself, which has all rights.
    Answer<Bytes> read(const Variable& variable, const Credentials* client = nullptr) const;
    Answer<void> write(const Variable& variable, ByteView data, const Credentials* client = nullptr);
    Answer<Bytes> read(int index, Slice slice, const Credentials* client) const;
    Answer<void> write(int index, Slice slice, ByteView data, const Credentials* client);

    /// Answers GetOD with as many descriptions as fit into a PDU of `room` octets.
    Answer<OdResponse> describe(const OdRequest& request, std::size_t room, const lli::Wire& wire = {}) const;

private:
    Answer<Slice> sliceOf(const Variable& variable) const;
    /// Checks the access, and returns the offset and length of the slice within the object's value.
    Answer<std::pair<int, int>> locate(int index, Slice slice, const Credentials* client, Rights needed) const;
    std::optional<int> firstDescribed(int from) const;
    Bytes descriptionAt(int index, bool longForm, const lli::Wire& wire) const;

    std::map<int, Item> items_;
    std::map<int, int> records_;    ///< Maps the index of a structure description to that of its record.
    std::map<int, int> structures_; ///< Maps the index of a record to that of its structure description.
    int nameLength_ = 0;
};

} // namespace bw::fms
