#pragma once

#include "gsd/device.h"

namespace bw::gsd {

/// A parameter at its place in a block.
struct Field {
    const Parameter* parameter = nullptr;
    int offset = 0;
    /// Identifies the field in a project. It is the parameter's name, or "name #2" for the second of that name in the
    /// block.
    std::string key{};

    /// Returns the bits that the field occupies in byte `index` of the block.
    std::uint8_t maskAt(int index) const;
};

/// Returns the block's fields in the order of the file. References to undefined parameters are left out.
std::vector<Field> fieldsOf(const Device& device, const ParameterBlock& block);

/// Values by Field::key. A field that is not listed has its default value.
using FieldValues = std::map<std::string, std::int64_t>;

/// Builds the bytes of a module's block. Writes apply in the order of the file, a field changes only its own bits, and
/// unwritten bytes are zero.
Bytes buildBytes(const Device& device, const ParameterBlock& block, const FieldValues& values = {});

/// Builds the device's own part of the user parameters, from the Ext_User_Prm_Data lines or else from User_Prm_Data.
Bytes buildDeviceBytes(const Device& device, const FieldValues& values = {});

} // namespace bw::gsd
