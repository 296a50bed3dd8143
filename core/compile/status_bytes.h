#pragma once

#include "core/compile/slave_layout.h"

namespace bw::core {

/// The bits of the three DP-V1 status bytes that only DpSlave::dpv1Status sets.
inline constexpr std::array<std::uint8_t, 3> kOtherStatusBits{0x3B, 0x03, 0xFF};

/// Works the station's settings into the start of the device's own parameter bytes. A setting that is left out keeps
/// the bits of the GSD file, unless the file says that the device needs them. `layout` must have its modules.
void applyStatusBits(const Station& slave, const SlaveLayout& layout, Bytes& devicePrm);

} // namespace bw::core
