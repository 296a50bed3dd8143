#pragma once

#include "core/base/json.h"
#include "core/base/result.h"
#include "core/compile/bus_timing.h"
#include "protocol/fma7/variables.h"

/// The variables of layers 1 and 2, as users read and type them.
namespace bw::core {

/// By the standard's name or number, or by the key that project text has for it.
Result<fma7::Variable> variableNamed(const QString& name);
QString nameOf(fma7::Variable variable);
QString meaningOf(fma7::Variable variable);

/// What is not of the variable's form is shown in hex.
QString valueText(fma7::Variable variable, ByteView value);
Json valueJson(fma7::Variable variable, ByteView value);
Result<Bytes> encodeValue(fma7::Variable variable, const QString& text);

using VariableValues = std::map<fma7::Variable, Bytes>;

/// What the project has for the station at this address; for one that it lacks, the bus's values.
VariableValues plannedValues(const Project& project, const BusTiming& timing, int address);

} // namespace bw::core
