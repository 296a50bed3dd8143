#pragma once

#include "protocol/fms/directory.h"
#include "protocol/fms/outcome.h"
#include "protocol/fms/settings.h"

namespace bw::fms {

/// The virtual field device: what all relationships of a station share.
struct Vfd {
    Settings settings{};
    Identity identity{};
    Directory directory{};
    std::function<void(const Indication&)> listener = [](const Indication&) {};
    std::map<int, int> passwordsInUse{}; ///< The passwords of the connected clients, by CREF.
    bool disabled = false;
};

} // namespace bw::fms
