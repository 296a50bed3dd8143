#pragma once

#include "gsd/device.h"

namespace bw::gsd {

/// A parameter at its place in a block.
struct Field {
    const Parameter* parameter = nullptr;
    int offset = 0;
    /// What a project knows it by: its name, and "name #2" for the second of that name in the block.
    std::string key{};

    /// The bits that it has in the block's byte at `index`.
    std::uint8_t maskAt(int index) const;
};

/// In the order of the file, without references that lead nowhere.
std::vector<Field> fieldsOf(const Device& device, const ParameterBlock& block);

/// Values by key. A field without one has its default.
using FieldValues = std::map<std::string, std::int64_t>;

/// The bytes of a module's block: writes in the order of the file, fields under their masks, gaps zero.
Bytes buildBytes(const Device& device, const ParameterBlock& block, const FieldValues& values = {});

/// The device's own part of the user parameters, from whichever of the two forms counts.
Bytes buildDeviceBytes(const Device& device, const FieldValues& values = {});

} // namespace bw::gsd
