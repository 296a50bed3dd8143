#pragma once

#include "gsd/device.h"

/// The checksums by which a GSD file guards its PROFIsafe modules. The rules were fitted to vendors' files.
namespace bw::gsd {

/// A checksum as Buswright calculates it.
struct Checksum {
    std::uint32_t value = 0;
    bool isConfirmed = true; ///< false if the module has something for which no real file shows the rule
};

/// F_ParamDescCRC, over the names, defaults, ranges and labels of the module's F-parameters.
Checksum descriptionCrcOf(const Device& device, const Module& module);
/// F_IO_StructureDescCRC. Empty if the module's identifier names no data types.
std::optional<Checksum> ioStructureCrcOf(const Module& module);
/// Whether the file's own default for F_Par_CRC, if it gives one, is what we calculate for its other defaults.
bool hasFittingDefaultCrc(const Device& device, const Module& module);

} // namespace bw::gsd
