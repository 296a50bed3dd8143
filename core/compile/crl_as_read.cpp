#include "core/compile/crl_as_read.h"

#include "core/base/text.h"
#include "core/compile/fms_setup.h"

#include <algorithm>

namespace bw::core {

Bytes packEntry(lli::Entry entry, int symbolLength, const lli::Wire& wire) {
    entry.symbol = toText(entry.symbol).toLatin1().toStdString();
    return pack(fma7::FullEntry{entry}, symbolLength, wire);
}

std::optional<fma7::FullEntry> unpackEntry(ByteView packed, int symbolLength, const lli::Wire& wire) {
    auto full = fma7::unpackEntry(packed, symbolLength, wire);
    if (full) {
        full->entry.symbol = QString::fromLatin1(full->entry.symbol.c_str()).toStdString();
    }
    return full;
}

lli::Crl asRead(const Station& station) {
    return asRead(runningCrlOf(station), station.isMaster());
}

lli::Crl asRead(const lli::Crl& running, bool onMaster) {
    fma7::Header header{0, running};
    header.crl.pollSap = onMaster ? running.pollListSap() : running.pollSap;
    lli::Crl crl = fma7::unpackHeader(pack(header))->crl;
    for (const lli::Entry& entry : running.entries) {
        // Unpack only the static part, as extensions can be mistaken for a dynamic part where there is none.
        lli::Entry& read = crl.entries.emplace_back(
            *fma7::unpackStatic(pack(fma7::FullEntry{entry}, crl.symbolLength), crl.symbolLength));
        read.symbol = QString::fromLatin1(read.symbol.c_str()).toStdString();
    }
    std::ranges::stable_sort(crl.entries, {}, &lli::Entry::cref);
    return crl;
}

} // namespace bw::core
