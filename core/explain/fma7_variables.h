#pragma once

#include "core/base/json.h"
#include "core/base/result.h"
#include "core/compile/bus_timing.h"
#include "protocol/fma7/variables.h"

/// The variables of layers 1 and 2, as users read and type them.
namespace bw::core {

/// Finds a variable by its name or number in the standard, or by its key in project text.
Result<fma7::Variable> variableNamed(const QString& name);
QString nameOf(fma7::Variable variable);
QString meaningOf(fma7::Variable variable);

/// The value as text. Bytes that do not have the variable's form are shown in hex.
QString valueText(fma7::Variable variable, ByteView value);
Json valueJson(fma7::Variable variable, ByteView value);
Result<Bytes> encodeValue(fma7::Variable variable, const QString& text);

using VariableValues = std::map<fma7::Variable, Bytes>;

/// The project's values for the station at `address`. If the project has no such station, the values of the bus.
VariableValues plannedValues(const Project& project, const BusTiming& timing, int address);

} // namespace bw::core
