#pragma once

#include "gsd/device.h"

namespace bw::gsd {

/// A parameter at its place in a block.
struct Field {
    const Parameter* parameter = nullptr;
    int offset = 0;
    /// Identifies the field in a project. It is the parameter's name, or "name #2" for the second of that name in the
    /// device or module.
    std::string key{};
    Part part = Part::Plain;

    /// Whether the configuration tool works its value out: the slot number, or F_Par_CRC.
    bool isCalculated() const;
    /// Reads its value from the bytes of its block.
    std::int64_t valueIn(ByteView bytes) const;

    /// Returns the bits that the field occupies in byte `index` of the block.
    std::uint8_t maskAt(int index) const;
};

/// Returns the fields of a device or module, part by part in the order of the file. References to undefined parameters
/// are left out.
std::vector<Field> fieldsOf(const Device& device, const Unit& unit);

/// Values by Field::key. A field that is not listed has its default value.
using FieldValues = std::map<std::string, std::int64_t>;

/// Builds the bytes of one part. Writes apply in the order of the file, a field changes only its own bits, and
/// unwritten bytes are zero.
Bytes buildBytes(const Device& device, const Unit& unit, Part part, const FieldValues& values = {});

/// Builds the device's own part of the user parameters, from the Ext_User_Prm_Data lines or else from User_Prm_Data.
Bytes buildDeviceBytes(const Device& device, const FieldValues& values = {});

} // namespace bw::gsd
