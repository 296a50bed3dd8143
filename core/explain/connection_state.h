#pragma once

#include "protocol/lli/crl.h"

#include <QString>

namespace bw::core {

/// The state of one CRL entry. An entry that needs no opening is always Ready.
enum class ConnectionState : std::uint8_t { Closed, Opening, Open, Closing, Ready };

ConnectionState stateOf(const lli::Entry& entry, lli::Phase phase);
/// "open": never translated, as programs read it.
QString keyOf(ConnectionState state);
QString textOf(ConnectionState state);

} // namespace bw::core
