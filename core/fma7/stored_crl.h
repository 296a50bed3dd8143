#pragma once

#include "core/explain/connection_state.h"
#include "protocol/fma7/crl_codec.h"

#include <QStringList>

#include <map>

namespace bw::core {

/// What Read-CRL has given.
struct StoredCrl {
    lli::Crl crl{};
    std::map<int, fma7::Dynamic> dynamic{}; ///< by CREF, if the station tells
    int announced = 0;                      ///< by the header; more than there are after a load that has failed

    bool isWhole() const { return std::ssize(crl.entries) == announced; }
    /// Empty if the station does not tell.
    std::optional<ConnectionState> stateOf(const lli::Entry& entry) const;
    /// A row beneath `crlHeadings`.
    QStringList cellsOf(const lli::Entry& entry) const;
    /// In words; empty if it is whole.
    QString incompleteness() const;
};

QStringList crlHeadings();

} // namespace bw::core
