#pragma once

#include "core/base/finding.h"

/// PROFIsafe in words.
namespace bw::core {

/// "passivated, timeout", or "not passivated"
QString safetyStatusText(std::uint8_t status);

/// The message and the advice for the diagnoses 64 to 79 of an F-module.
std::optional<Finding> safetyDiagnosis(int code);

} // namespace bw::core
