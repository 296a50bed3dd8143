#pragma once

#include "core/model/project.h"
#include "protocol/fma7/pdu.h"

namespace bw::core {

/// The project's findings that bear on this station's CRL, at either end, and what a download itself needs.
Findings checkDownload(const Project& project, const Station& station, fma7::Origin origin);

} // namespace bw::core
