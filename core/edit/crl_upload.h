#pragma once

#include "core/model/project.h"

/// Taking a CRL that was read from a station into a project.
namespace bw::core {

/// The station's FMS settings with the CRL that was read. Unchanged entries, and values that FMA7 does not carry, stay
/// as in the project.
FmsStation withCrl(const Station& station, const lli::Crl& read);
/// Stores the CRL in the project's station at `address`, and adds the station if the project lacks it.
void upload(Project& project, int address, bool isMaster, const lli::Crl& read);

} // namespace bw::core
