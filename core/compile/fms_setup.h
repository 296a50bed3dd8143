#pragma once

#include "core/model/project.h"
#include "protocol/fms/stack.h"

namespace bw::core {

/// The station's CRL as a stack needs it: with the implied management entry, and with symbols in Latin-1.
lli::Crl runningCrlOf(const Station& station);
/// What the station is loaded with. Objects that are not usable are left out, and a wrong value becomes zero.
fms::Setup setupOf(const Station& station, const lli::Wire& wire = {});

} // namespace bw::core
