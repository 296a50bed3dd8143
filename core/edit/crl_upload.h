#pragma once

#include "core/model/project.h"

/// Taking a CRL that was read from a station into a project.
namespace bw::core {

/// The station with a list that was read. What FMA7 does not carry, or what is the same, stays as the project has it.
FmsStation withCrl(const Station& station, const lli::Crl& read);
/// Gives the project's station that list, and adds the station if the project lacks it.
void upload(Project& project, int address, bool isMaster, const lli::Crl& read);

} // namespace bw::core
