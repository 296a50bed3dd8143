#pragma once

#include "core/compile/packed_modules.h"

/// Where the slaves' data lies in their masters' process images.
namespace bw::core {

constexpr int kProcessImageBytes = 65'536;

/// The inputs or the outputs of one module, or of a slave without a GSD file.
struct IoRange {
    StationId id{};
    int station = 0;
    std::optional<int> master{};           ///< each master has its own process image
    std::optional<std::size_t> position{}; ///< of the module
    std::optional<int> slot{};
    QString module{};
    Bytes cfg{};
    Direction direction = Direction::In;
    int offset = 0; ///< within the slave's data
    int length = 0;
    int address = 0;
    bool isUserSet = false;             ///< the user has set the address
    int safetyTrailer = 0;              ///< For an F-module, the bytes at the end that are not its data.
    std::vector<PackedModule> packed{}; ///< the modules that share its bytes

    /// The packed module that has this signal, or null.
    const PackedModule* packedAt(const Signal& signal) const;
    /// Where a signal is wired.
    std::optional<int> slotOf(const Signal& signal) const;
    /// "2", or "2+3" with a packed module
    QString slotsText() const;
    /// This range's part of the slave's data. Empty if the data is too short.
    ByteView in(ByteView data) const;
};

/// Sorted by station, slot and direction.
using AddressTable = std::vector<IoRange>;

int lengthIn(ByteView cfg, Direction direction);

void addRanges(AddressTable& table, const Project& project, const Station& slave, const SlaveLayout& layout);

/// Assigns addresses in table order, avoiding those that the user has set. A range longer than a byte starts at an even
/// address.
void assignAddresses(AddressTable& table);
/// Reports overlapping ranges, and signals that lie outside their module.
Findings checkAddresses(const Project& project, const AddressTable& table);

/// "I 4..7", or "Q 2"
QString addressText(const IoRange& range);
/// "I 4.4..4.7"
QString addressText(const IoRange& host, const PackedModule& module);
/// "I 4.3" for a bit, else its first byte.
QString addressText(const IoRange& range, const Signal& signal);

} // namespace bw::core
