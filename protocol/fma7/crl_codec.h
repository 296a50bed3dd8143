#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/connection.h"

/// The CRL's header and entries, packed (4.5.1.2, with the data types of 4.8).
namespace bw::fma7 {

struct Header {
    int entries = 0;
    lli::Crl crl{}; ///< without its entries

    bool operator==(const Header&) const = default;
};

/// The dynamic part of an entry.
struct Dynamic {
    using Phase = lli::Connection::Phase;

    Bytes status{}; ///< an octet for each of LLI's state machines
    int address = lli::kAll;
    int sap = lli::kAll;
    lli::Counters counters{};
    bool polled = false;

    /// With the states of the standard's LLI that come nearest to that of ours.
    static Dynamic of(const lli::Entry& entry, const lli::Connection* connection, bool onMaster);
    /// From the first octet of the status. Only for a connection.
    Phase phase() const;

    bool operator==(const Dynamic&) const = default;
};

struct FullEntry {
    lli::Entry entry{};
    std::optional<Dynamic> dynamic{};

    bool operator==(const FullEntry&) const = default;
};

/// The CREF that a packed header or entry starts with.
std::optional<int> crefIn(ByteView packed);

Bytes pack(const Header& header);
std::optional<Header> unpackHeader(ByteView packed);

/// The job timer is not the standard's, and is left out. A password and access groups come only together.
Bytes pack(const FullEntry& full, int symbolLength);
/// What Read-CRL gives.
std::optional<FullEntry> unpackEntry(ByteView packed, int symbolLength);
/// What Load-CRL takes.
std::optional<lli::Entry> unpackStatic(ByteView packed, int symbolLength);

/// Whether these bytes can be an entry's `extensions`.
bool areExtensions(ByteView bytes);

} // namespace bw::fma7
