#include "core/fma7/stored_crl.h"

#include "core/model/fms_fields.h"

namespace bw::core {

std::optional<ConnectionState> StoredCrl::stateOf(const lli::Entry& entry) const {
    const auto told = dynamic.find(entry.cref);
    return told == dynamic.end() ? std::nullopt : std::optional(core::stateOf(entry, told->second.phase()));
}

QStringList crlHeadings() {
    return {tr("CREF"),    tr("State"),           tr("Type"),  tr("User"), tr("SAP"), tr("Partner"),
            tr("Its SAP"), tr("SCC RCC SAC RAC"), tr("Symbol")};
}

QStringList StoredCrl::cellsOf(const lli::Entry& entry) const {
    const fma7::Dynamic now = dynamic.contains(entry.cref) ? dynamic.at(entry.cref) : fma7::Dynamic();
    const auto text = [&](const char* key) { return fieldOf(entryFields(), key).get(entry); };
    const auto state = stateOf(entry);
    const auto withActual = [&](const QString& planned, const QString& actual) {
        const bool isAnybody = actual == sapText(lli::kAll);
        return state == ConnectionState::Open && !isAnybody && actual != planned
                   ? compose(tr("%1 (now %2)"), planned, actual)
                   : planned;
    };
    const auto [scc, rcc, sac, rac] = now.counters;
    return {toText(entry.cref),
            state ? textOf(*state) : QString(),
            isConnectionless(entry.type) ? text("type") : text("type") + ' ' + text("attribute"),
            text("user"),
            text("local_sap"),
            withActual(text("remote_address"),
                       fieldOf(entryFields(), "remote_address").get({.remoteAddress = now.address})),
            withActual(text("remote_sap"), sapText(now.sap)),
            compose("%1/%2  %3/%4  %5/%6  %7/%8", scc, entry.scc, rcc, entry.rcc, sac, entry.sac, rac, entry.rac),
            text("symbol")};
}

QString StoredCrl::incompleteness() const {
    return isWhole()
               ? QString()
               : compose(
                     tr("Its header has %1 entries, and only %2 are there: a load has failed. Download a whole list."),
                     announced, crl.entries.size());
}

} // namespace bw::core
