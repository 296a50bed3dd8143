#pragma once

#include "protocol/dpv1/pdu.h"
#include "protocol/pa/blocks.h"

#include <map>

namespace bw::pa {

/// Where a block lies.
struct Entry {
    dpv1::Place start{};
    int parameters = 0;
    /// The directory tells only the physical, transducer and function blocks apart. The block object says the rest.
    Block block = Block::OtherFunction;

    /// A block that reaches past index 254 goes on in the next slot.
    dpv1::Place placeOf(int index) const;
    bool operator==(const Entry&) const = default;
};

/// Gathers an instrument's directory from its records, whether we read them or only hear them.
class Directory {
public:
    static constexpr dpv1::Place kHeader{1, 0};

    /// The records of a directory with these blocks, which must be in the order physical, transducer, function.
    static std::map<dpv1::Place, Bytes> recordsFor(const std::vector<Entry>& blocks);

    /// Takes a record that has been read. Those that say nothing about the blocks are ignored.
    void note(dpv1::Place place, ByteView data);
    /// The next record of the directory itself that is still missing.
    std::optional<dpv1::Place> missing() const;
    /// Empty until the directory is complete, and if it makes no sense.
    const std::vector<Entry>& blocks() const { return blocks_; }

    struct Position {
        Block block;
        int index;
    };
    std::optional<Position> find(dpv1::Place place) const;

private:
    void readEntries();

    Bytes header_;
    std::vector<Bytes> parts_;
    std::vector<Entry> blocks_;
};

} // namespace bw::pa
