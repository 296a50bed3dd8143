#include "core/explain/connection_state.h"

#include "core/base/text.h"

#include <array>

namespace bw::core {

ConnectionState stateOf(const lli::Entry& entry, lli::Phase phase) {
    using enum ConnectionState;
    return entry.isConnection() ? std::array{Closed, Opening, Open, Closing}.at(static_cast<std::size_t>(phase))
                                : Ready;
}

QString keyOf(ConnectionState state) {
    return std::array{"closed", "opening", "open", "closing", "ready"}.at(static_cast<std::size_t>(state));
}

QString textOf(ConnectionState state) {
    return std::array{tr("closed"), tr("opening"), tr("open"), tr("closing"), tr("ready")}.at(
        static_cast<std::size_t>(state));
}

} // namespace bw::core
