#pragma once

#include "core/model/project.h"
#include "protocol/fms/stack.h"

namespace bw::core {

/// Its CRL as a stack takes it: with the implied entry, and with symbols in Latin-1.
lli::Crl runningCrlOf(const Station& station);
/// What the station is loaded with. Objects that are not usable are left out, and a wrong value becomes zero.
fms::Setup setupOf(const Station& station);

} // namespace bw::core
