#pragma once

#include "protocol/base/bytes.h"
#include "protocol/lli/connection.h"

/// Packs and unpacks the CRL's header and entries (EN 50170-7-2, 4.5.1.2, with the data types of 4.8).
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

    /// Builds the dynamic part of an entry. It reports the standard LLI states that come nearest to our connection's
    /// state.
    static Dynamic of(const lli::Entry& entry, const lli::Connection* connection, bool onMaster);
    /// Returns the phase that the first status octet shows. It is meaningful only for a connection.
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

/// Packs an entry. The job timer is left out, as EN 50170-7-2 has none. A password and access groups are packed only
/// together.
Bytes pack(const FullEntry& full, int symbolLength, const lli::Wire& wire = {});
/// Unpacks an entry as Read-CRL returns it, with or without its dynamic part.
std::optional<FullEntry> unpackEntry(ByteView packed, int symbolLength, const lli::Wire& wire = {});
/// Unpacks an entry as Load-CRL takes it, with the static part only.
std::optional<lli::Entry> unpackStatic(ByteView packed, int symbolLength, const lli::Wire& wire = {});

/// Whether these bytes can be an entry's `extensions`.
bool areExtensions(ByteView bytes);

} // namespace bw::fma7
