#pragma once

#include "core/model/project.h"
#include "gsd/parameter_bytes.h"

namespace bw::core {

/// The number that a value stands for, allowed or not. Empty for a text that is neither a label nor a number.
std::optional<std::int64_t> numberOf(const ParameterValue& value, const gsd::Device& device,
                                     const gsd::Parameter& parameter);

/// "4..20 mA", or the number where it has no label.
QString valueText(std::int64_t value, const gsd::Device& device, const gsd::Parameter& parameter);

/// "0 to 255" or "1, 2, 4"
QString allowedText(const gsd::Parameter& parameter);

/// The allowed values with their labels, if they are few.
QString choicesText(const gsd::Device& device, const gsd::Parameter& parameter);

/// Every allowed value, if the parameter is picked from a list. Otherwise empty.
std::vector<std::int64_t> choicesOf(const gsd::Device& device, const gsd::Parameter& parameter);

/// The allowed values that have a label.
std::vector<std::int64_t> labelledValuesOf(const gsd::Device& device, const gsd::Parameter& parameter);

/// The field's value in `values`, allowed or not, or else its default.
std::int64_t valueOf(const ParameterValues& values, const gsd::Device& device, const gsd::Field& field);
/// Sets the field's value. The default value is not stored.
void setValue(ParameterValues& values, const gsd::Field& field, std::int64_t value);

/// Corrects keys that differ from a field's only in blanks and letter case.
void spellAsInGsd(ParameterValues& values, const std::vector<gsd::Field>& fields);

} // namespace bw::core
