#pragma once

#include "core/compile/slave_layout.h"

namespace bw::core {

/// What a slave needs, by its GSD file or its status bytes, and Buswright cannot give it. Its bytes may still be right.
Findings checkFeatures(const Station& slave, const SlaveLayout& layout);

} // namespace bw::core
