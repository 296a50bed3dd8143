#pragma once

#include "core/model/project.h"
#include "protocol/fma7/crl_codec.h"

/// A CRL "as read" has only what FMA7 carries: its entries in ascending order with CREF 1 spelled out, and its symbols
/// in UTF-8. A project's list and a station's can be compared in this form.
namespace bw::core {

/// `packEntry` and `unpackEntry` also convert the symbol between UTF-8 and Latin-1.
Bytes packEntry(lli::Entry entry, int symbolLength, const lli::Wire& wire);
std::optional<fma7::FullEntry> unpackEntry(ByteView packed, int symbolLength, const lli::Wire& wire);
/// What would be read from a station that has been loaded with the project's list.
lli::Crl asRead(const Station& station);
/// What would be read from a station whose stack runs with this CRL.
lli::Crl asRead(const lli::Crl& running, bool onMaster);

} // namespace bw::core
