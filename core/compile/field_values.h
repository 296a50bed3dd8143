#pragma once

#include "core/compile/station_findings.h"
#include "gsd/parameter_bytes.h"

namespace bw::core {

/// Turns a project's values into numbers for the fields of a device or module, and reports those that do not fit.
gsd::FieldValues resolveValues(const gsd::Device& device, const std::vector<gsd::Field>& fields,
                               const ParameterValues& values, const StationFindings& findings);

} // namespace bw::core
