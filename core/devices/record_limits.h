#pragma once

#include "gsd/device.h"
#include "protocol/dpv1/pdu.h"

namespace bw::core {

/// What a GSD file says about a slave's records for its own master, or for a class-2 master. Empty if it offers none.
std::optional<dpv1::Limits> class1LimitsOf(const gsd::Device& device);
std::optional<dpv1::Limits> class2LimitsOf(const gsd::Device& device);

} // namespace bw::core
